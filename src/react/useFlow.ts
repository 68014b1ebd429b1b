import { useSelector } from '@xstate/react'
import { useMemo, useSyncExternalStore } from 'react'
import type { AnyActorRef, Subscription } from 'xstate'
import { check } from '../checks'
import { isMachine } from '../engine/logic'
import { cancellation } from '../errors'
import { findModule, load, startLoading } from '../seam'
import type { ModuleView, Seam } from '../seam'
import type { Scope } from './scope'

interface Box {
  snapshot?: unknown
  /** The machine was replaced by one that failed to load. */
  failure?: Error
}

/**
 * Stands in for whichever actor the module has. The snapshot is boxed, because `useSelector` throws
 * a crashed machine's error and would take down the very screen that can fire it again.
 */
function follow(seam: Seam, module: ModuleView): Pick<AnyActorRef, 'subscribe' | 'getSnapshot'> {
  let box: Box = {}
  return {
    getSnapshot() {
      const snapshot: unknown = module.actor?.getSnapshot() ?? box.snapshot
      const { failure } = module
      return snapshot === box.snapshot && failure === box.failure
        ? box
        : (box = { snapshot, failure })
    },
    subscribe(observer) {
      const { next } = observer as { next: () => void }
      let subscription: Subscription | undefined
      function attach(): void {
        subscription?.unsubscribe()
        subscription = module.actor?.subscribe({ next, error: next })
        next()
      }
      const unlisten = seam.listen((event) => {
        if (event.type !== 'module' || event.module !== module) return
        attach()
        // The machine may have been replaced by a lazy one, which no render is there to load.
        if (!module.loader) startLoading(seam, module)
      })
      attach()
      return {
        unsubscribe() {
          unlisten()
          subscription?.unsubscribe()
        },
      }
    },
  }
}

const never = (): (() => void) => () => {}

export function useScopedFlow(
  { seam, serverFlows }: Scope,
  name: string,
  selector?: (snapshot: never) => unknown,
): unknown {
  const module = findModule(seam, name)
  if (!module.actor) {
    if (seam.stopped) throw cancellation(name, 'stopped')
    // A failure stays until the next `load` or fire. Retrying from here would never end.
    throw module.failure ?? load(seam, module).catch(() => {})
  }
  check(isMachine(module.content), 'The module of useFlow', name, 'a machine')

  const served = useSyncExternalStore(
    never,
    () => undefined,
    () => serverFlows?.get(name),
  )
  const actor = useMemo(() => follow(seam, module), [seam, module])
  return useSelector(actor, (box: Box) => {
    if (box.failure) throw box.failure
    const snapshot = served ?? box.snapshot
    return selector ? selector(snapshot as never) : snapshot
  })
}
