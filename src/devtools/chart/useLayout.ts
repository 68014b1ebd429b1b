import type { ELK } from 'elkjs/lib/elk-api'
import { useEffect, useState } from 'react'
import type { AnyStateNode } from 'xstate'
import { layOut } from './layout'
import type { Layout } from './layout'

export type LayoutResult =
  { status: 'ready'; layout: Layout } | { status: 'missing' | 'failed'; error: unknown }

const layouts = new WeakMap<AnyStateNode, LayoutResult>()

async function compute(root: AnyStateNode): Promise<LayoutResult> {
  let elk: ELK
  // Bundlers let an import that they cannot resolve pass only if it is awaited inside `try`.
  try {
    const { default: Elk } = await import('elkjs/lib/elk.bundled.js')
    elk = new Elk()
  } catch (error) {
    return { status: 'missing', error }
  }
  try {
    const result = { status: 'ready', layout: await layOut(elk, root) } as const
    layouts.set(root, result)
    return result
  } catch (error) {
    return { status: 'failed', error }
  }
}

/** The layout of a machine, or `undefined` while it is being made. The first one loads elkjs. */
export function useLayout(root: AnyStateNode): LayoutResult | undefined {
  const [last, setLast] = useState<{ root: AnyStateNode; result: LayoutResult }>()
  useEffect(() => {
    let isCurrent = true
    const known = layouts.get(root)
    void Promise.resolve(known ?? compute(root)).then(
      (result) => isCurrent && setLast({ root, result }),
    )
    return () => {
      isCurrent = false
    }
  }, [root])
  return layouts.get(root) ?? (last?.root === root ? last.result : undefined)
}
