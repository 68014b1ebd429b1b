import { isCancelled } from '../errors'
import type { Report } from '../errors'

/** The promises and errors of the failed calls that were reported, each with where it went. */
const reported = new WeakMap<object, Report>()

/** Keeps a listener that returns or awaits this failed call from having it reported again. */
export function noteReported(report: Report, promise: object, error: unknown): void {
  reported.set(promise, report).set(Object(error), report)
}

/** Calls a listener. What it throws, or its promise rejects with, goes to `report`. */
export function callListener<Args extends unknown[]>(
  report: Report,
  listener: (...args: Args) => unknown,
  ...args: Args
): void {
  try {
    const result = listener(...args) as Promise<unknown> | undefined
    // Not any thenable: the `then` of some, such as a query builder's, starts work.
    if (result?.[Symbol.toStringTag] !== 'Promise') return
    result.catch((error) => {
      const isKnown = reported.has(result) || reported.get(error) === report
      if (!isKnown && !isCancelled(error)) report(error)
    })
  } catch (error) {
    report(error)
  }
}
