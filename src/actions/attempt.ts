import { check } from '../errors'
import { createWriters } from '../state/writers'
import { abort, hasFailed, thrown } from './call'
import type { Attempt, Call, Outcome } from './call'
import type { ActionContext, Handler, Middleware } from './tide'
import type { Runtime } from './runtime'

/** A call with all that is needed to run it. */
export interface Job {
  runtime: Runtime
  call: Call
  handler: Handler
  /** The loaded module, for middleware. */
  handlers: object
}

function createContext(runtime: Runtime, attempt: Attempt): ActionContext {
  const { call } = attempt
  const { state, calls } = runtime
  const isLive = (): boolean => call.epoch === calls.epoch && !hasFailed(attempt)
  const { set, remove } = createWriters(
    (edit, kind) => isLive() && state.write(edit, kind, attempt),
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

export function createAttempt(call: Call): Attempt {
  return (call.attempt = { call, number: (call.attempt?.number ?? 0) + 1 })
}

/** Runs the handler inside the middleware. A handler that returns no promise is done at once. */
export function runAttempt(
  { runtime, call, handler, handlers }: Job,
  attempt: Attempt,
  done: (outcome: Outcome) => void,
): void {
  const succeed = (value: unknown): void => done({ status: 'success', value })
  const fail = (error: unknown): void => done(thrown(error))
  let result: unknown
  runtime.emit({ type: 'attempt', call, attempt })
  try {
    let wrapped = handler
    for (const middleware of runtime.middleware) {
      wrapped = middleware(wrapped, call.name, handlers as Parameters<Middleware>[2])
      check(typeof wrapped === 'function', 'What a middleware returns', wrapped, 'a handler')
    }
    result = wrapped(call.data, createContext(runtime, attempt))
    if (isThenable(result)) return void Promise.resolve(result).then(succeed, fail)
  } catch (error) {
    return fail(error)
  }
  succeed(result)
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
}

/** Runs a handler that has no policy: one attempt, whose outcome is the call's. */
export function runOnce(job: Job): void {
  const { runtime, call } = job
  runAttempt(job, createAttempt(call), (outcome) => runtime.calls.end(call, outcome))
}
