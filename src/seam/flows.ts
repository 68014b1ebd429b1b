import { newestService } from '../flows/fires'
import { replaceActors } from '../modules/dispatch'
import type { Module } from '../runtime/module'
import { runtimeBehind } from './store'
import type { Seam } from './store'
import type { CallView, ModuleView } from './views'

/** Gives the snapshot that a machine's next actor starts from, or `undefined` for its first. */
export type Resume = NonNullable<Module['resume']>

/** Whether a fire at the module's machine is unfinished. */
export function hasFires(module: ModuleView): boolean {
  return (module as Module).fires.size > 0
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

/** The fire whose event, or the outcome of whose last service, a machine is taking right now. */
export function fireInTransition(seam: Seam): CallView | undefined {
  for (const module of runtimeBehind(seam).modules.values()) {
    const { fires } = module
    const newest = fires.size ? newestService(module) : 0
    const taken = [...fires].findLast(([, since]) => since !== undefined && since >= newest)
    if (taken) return taken[0]
  }
}
