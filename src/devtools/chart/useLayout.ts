import { useEffect, useState } from 'react'
import type { AnyStateNode } from 'xstate'
import { layOut } from './layout'
import type { Layout } from './layout'
import { loadElk } from './loadElk'

export type LayoutResult =
  { status: 'ready'; layout: Layout } | { status: 'missing' | 'failed'; error: unknown }

const layouts = new WeakMap<AnyStateNode, Promise<LayoutResult>>()

async function compute(root: AnyStateNode): Promise<LayoutResult> {
  const loaded = await loadElk()
  if ('error' in loaded) {
    // It may have been the network, so the next look tries again.
    layouts.delete(root)
    return { status: 'missing', error: loaded.error }
  }
  try {
    return { status: 'ready', layout: await layOut(loaded.elk, root) }
  } catch (error) {
    return { status: 'failed', error }
  }
}

/** The layout of a machine, or `undefined` while it is being made. The first one loads elkjs. */
export function useLayout(root: AnyStateNode): LayoutResult | undefined {
  const [last, setLast] = useState<{ root: AnyStateNode; result: LayoutResult }>()
  useEffect(() => {
    let isCurrent = true
    if (!layouts.has(root)) layouts.set(root, compute(root))
    void layouts.get(root)?.then((result) => isCurrent && setLast({ root, result }))
    return () => {
      isCurrent = false
    }
  }, [root])
  return last?.root === root ? last.result : undefined
}
