import type { ActionContext } from '../api/tide'
import type { Attempt } from '../runtime/call'
import type { Runtime } from '../runtime/runtime'
import { createWriters } from '../state/writers'
import { abort, hasFailed } from './outcome'

export function createContext(runtime: Runtime, attempt: Attempt): ActionContext {
  const { call } = attempt
  const { state, calls } = runtime
  const isLive = (): boolean => call.epoch === calls.epoch && !hasFailed(attempt)
  const { set, remove } = createWriters(
    (edit, kind) => isLive() && (runtime.queries ?? state).write(edit, kind, attempt),
  )

  const context = {
    get: runtime.get,
    set,
    remove,
    batch: state.notifier.batch,
    fire: (name: string, data?: unknown, given?: unknown) =>
      runtime.fire(name, data, { given, by: attempt }).promise,
    reset(next?: unknown) {
      if (isLive()) runtime.reset(next, call)
    },
    // On demand: a controller costs about as much as the rest of a call.
    get signal() {
      attempt.controller ??= new AbortController()
      if (attempt.aborted) abort(attempt, attempt.aborted.reason)
      return attempt.controller.signal
    },
    tide: runtime.tide,
  }
  // The public type only adds checks of paths and names to these functions.
  return context as ActionContext
}
