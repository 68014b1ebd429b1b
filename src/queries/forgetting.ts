import { createAttempt } from '../calls/attempt'
import { createContext } from '../calls/context'
import { isThenable } from '../checks'
import type { Keys } from '../state/path'
import { invalidate, leavePlaces, move } from './entry'
import type { Entry, OwnedCall } from './model'
import { around } from './places'

/** Ends the key's chart, and drops all that is known of its requests. Its watchers stay. */
export function wipe(entry: Entry): void {
  Object.values(entry.timers).forEach((stop) => stop?.())
  leavePlaces(entry)
  entry.cache.owing.delete(entry)
  entry.cache.thrown.delete(entry)
  entry.request?.leave()
  entry.request = entry.result = entry.failure = entry.shownSince = undefined
  entry.awaited = entry.handover = entry.isPollDue = entry.hasJustRun = undefined
  entry.streak = 0
  move(entry, 'forget')
}

/** Takes the keys whose data something else has removed from the tree. */
export function loseData(entries: Entry[]): void {
  for (const entry of new Set(entries)) {
    // A screen that shows it stays, unless `has` knows better.
    if (!entry.watchers || entry.settings.has) entry.shownSince = undefined
    invalidate(entry)
  }
}

export function dropEntry(entry: Entry): void {
  entry.cache.entries.get(entry.name)!.delete(entry.id)
  entry.release()
  wipe(entry)
}

/** Drops the key, and runs the query's `forget` as a call that has no status and no middleware. */
export function forget(entry: Entry): void {
  const { cache, name, data, settings } = entry
  const { runtime } = cache
  const { calls } = runtime
  dropEntry(entry)
  if (!settings.forget) return

  const call: OwnedCall = calls.open({ name: `${name} (forget)`, data, isService: true })
  const attempt = createAttempt(call)
  const emptied: Keys[] = []
  call.isQuery = true
  call.origin = { entries: [entry], emptied }
  call.afterEnd.push(() => loseData(emptied.flatMap((keys) => [...around(cache.written, keys)])))
  runtime.emit({ type: 'attempt', call, attempt })

  const succeed = (value: unknown): void => calls.end(call, { status: 'success', value })
  function fail(error: unknown): void {
    calls.fail(call, error)
    if (call.outcome!.status === 'error') runtime.report(error, name)
  }
  try {
    const result = settings.forget(data, createContext(runtime, attempt))
    if (isThenable(result)) result.then(succeed, fail)
    else succeed(result)
  } catch (error) {
    fail(error)
  }
}
