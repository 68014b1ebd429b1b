import type { AnyStateMachine } from 'xstate'
import { isMachine } from '../engine/logic'
import { newestService } from '../flows/fires'
import { replaceActors } from '../modules/dispatch'
import { startLoading } from '../modules/loading'
import { dismissInstance, restartModule } from '../modules/registry'
import type { Module, Resume } from '../runtime/module'
import { flowTopic } from '../runtime/topics'
import type { Key } from '../state/path'
import { runtimeBehind } from './store'
import type { Seam } from './store'
import type { CallView, InstanceView, ModuleView } from './views'

export type { Resume } from '../runtime/module'
export * from './instances'

/** Whether a fire at the module's machine, or at the instance, is unfinished. */
export function hasFires(module: ModuleView | InstanceView): boolean {
  return (module as Module).fires.size > 0
}

/** Whether the module's machine has taken an event since its start. */
export function hasMoved(view: ModuleView): boolean {
  return !!view.actor && (view as Module).moved === view.actor
}

/**
 * Keeps those of the modules that are lazy, and whose machine `mustWait`, from starting until the
 * function that it returns is called.
 */
export function holdLoading(
  views: ModuleView[],
  mustWait: (machine: AnyStateMachine) => boolean,
): () => void {
  const modules = views as Module[]
  let release!: () => void
  const released = new Promise<void>((resolve) => (release = resolve))
  const holds = modules.map((module) => {
    module.hold = (content) => {
      const waits = content && isMachine(content) && mustWait(content)
      // Another hold may have taken over by then.
      return waits ? released.then(() => module.hold?.(content)) : undefined
    }
    return module.hold
  })
  return () => {
    modules.forEach((module, at) => module.hold === holds[at] && delete module.hold)
    release()
  }
}

/**
 * Starts the module's machine anew from `resume`: now or, if it is not loaded, once it is. Returns the
 * function that withdraws it, if it has not been used by then.
 */
export function resumeFlow(seam: Seam, view: ModuleView, resume: Resume): () => void {
  const [runtime, module] = [runtimeBehind(seam), view as Module]
  module.resume = resume
  if (module.content) {
    replaceActors(runtime, [module], () => runtime.calls.cancel([...module.services], 'aborted'))
  }
  return () => {
    if (module.resume === resume) module.resume = undefined
  }
}

/** Makes `listener` the one that hears of the module's restarts. Returns the function that ends it. */
export function onRestart(view: ModuleView, listener: (key?: Key) => void): () => void {
  const module = view as Module
  module.onRestart = listener
  return () => void (module.onRestart === listener && delete module.onRestart)
}

/** Does what a reset would: starts the module's machine anew, or dismisses its instance of that key. */
export function resetFlow(seam: Seam, view: ModuleView, key?: string): void {
  const act = key === undefined ? restartModule : dismissInstance
  act(runtimeBehind(seam), view as Module, key)
}

function takenFire(flow: Module): CallView | undefined {
  const newest = flow.fires.size ? newestService(flow) : 0
  return [...flow.fires].findLast(([, since]) => since !== undefined && since >= newest)?.[0]
}

/** The fire whose event, or the outcome of whose last service, a machine is taking right now. */
export function fireInTransition(seam: Seam): CallView | undefined {
  for (const module of runtimeBehind(seam).modules.values()) {
    let taken = takenFire(module)
    module.keyed?.stirred.forEach((instance, _, stirred) => {
      const own = takenFire(instance)
      if (own) taken = own
      else stirred.delete(instance)
    })
    if (taken) return taken
  }
}

/**
 * Calls `run` when the snapshot of the flow, or of its instance of that key, may have changed. For a
 * keyed flow and no key, it follows the keys. Returns the function that ends it.
 */
export function watchFlow(
  seam: Seam,
  view: ModuleView,
  key: Key | undefined,
  run: () => void,
): () => void {
  const [runtime, module] = [runtimeBehind(seam), view as Module]
  const ends = [
    runtime.topics.watch(flowTopic(module.name, key), run),
    runtime.topics.watch(module.name, () => {
      run()
      // The machine may have been replaced by a lazy one, which no render is there to load.
      if (!module.loader) startLoading(runtime, module)
    }),
  ]
  return () => ends.forEach((end) => end())
}
