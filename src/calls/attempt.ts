import type { Handler, Middleware } from '../api/tide'
import { check, isThenable } from '../checks'
import type { Attempt, Call, Outcome } from '../runtime/call'
import type { Runtime } from '../runtime/runtime'
import { createContext } from './context'
import { thrown } from './outcome'

/** A call with all that is needed to run it. */
export interface Job {
  runtime: Runtime
  call: Call
  handler: Handler
  /** The loaded module: the handler's `this`, and the middleware's third argument. */
  handlers: object
  /** Gives what this job adds to each attempt's context. */
  extend?: (attempt: Attempt) => object
}

export function createAttempt(call: Call): Attempt {
  return (call.attempt = { call, number: (call.attempt?.number ?? 0) + 1 })
}

/** Runs the handler inside the middleware. A handler that returns no promise is done at once. */
export function runAttempt(
  { runtime, call, handler, handlers, extend }: Job,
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
    const context = createContext(runtime, attempt)
    if (extend) Object.assign(context, extend(attempt))
    result = wrapped.call(handlers, call.data, context)
    if (isThenable(result)) return void Promise.resolve(result).then(succeed, fail)
  } catch (error) {
    return fail(error)
  }
  succeed(result)
}

/** Runs a handler that has no policy: one attempt, whose outcome is the call's. */
export function runOnce(job: Job): void {
  runAttempt(job, createAttempt(job.call), (outcome) => job.runtime.calls.end(job.call, outcome))
}
