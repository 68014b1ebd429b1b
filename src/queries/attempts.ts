import { createAttempt, runAttempt } from '../calls/attempt'
import type { Job } from '../calls/attempt'
import { abort, thrown } from '../calls/outcome'
import { startTimer } from '../engine/clock'
import { cancellation, show, TideError } from '../errors'
import { retryDelay } from '../policies/retry'
import type { Attempt, Outcome } from '../runtime/call'
import type { Entry, Request } from './model'
import { noteEnding } from './resets'
import { isDue } from './upkeep'

/**
 * Runs a request's handler until it has an outcome for `end`: again after a failure, as `retry`
 * allows, and again when the request is replaced.
 */
export function runAttempts(
  job: Job,
  entry: Entry,
  request: Request,
  end: (outcome: Outcome) => void,
): void {
  const { runtime, call } = job
  const { name, key } = call
  const { changes, owing } = entry.cache
  const { timeout, retry } = entry.settings
  let failures = 0
  let stopTimer: (() => void) | undefined

  function wait(kind: 'timeout' | 'retry', ms: number, run: () => void): void {
    if (ms < Infinity) stopTimer = startTimer(runtime.clock, ms, run, { kind, name, key })
  }

  function leave(): void {
    stopTimer?.()
    changes.running.delete(request.answer!)
    changes.prune()
    stopTimer = request.answer = undefined
  }

  /** Mutes the attempt and what it fired. Returns whether user code has left the request as it was. */
  function cutOff(attempt: Attempt, reason: unknown): boolean {
    attempt.timedOut = true
    attempt.aborted ??= { reason }
    runtime.calls.abandon(call.children ?? [])
    abort(attempt, reason)
    return !call.outcome && call.attempt === attempt
  }

  function take(attempt: Attempt, outcome: Outcome): void {
    let delay: number | undefined
    try {
      if (outcome.status === 'error')
        delay = retryDelay(retry, ++failures, outcome.value, runtime.clock)
    } catch (error) {
      return end(thrown(error))
    }
    if (delay === undefined) return end(outcome)
    leave()
    wait('retry', delay, begin)
    runtime.emit({ type: 'wait', call, why: 'backingOff' })
    abort(attempt, outcome.value)
  }

  function begin(): void {
    leave()
    if (isDue(entry)) {
      request.isOwed = true
      entry.awaited = undefined
      owing.delete(entry)
    }
    const { reload } = entry
    if (reload) reload.hasRun = true
    const attempt = createAttempt(call)
    changes.running.add((request.answer = { entry, began: ++changes.now, places: new Set() }))
    wait('timeout', timeout, () => {
      const message = `${show(name)} took longer than ${timeout} ms. Raise its timeout, or add retry.`
      const error = new TideError('timeout', message)
      if (cutOff(attempt, error)) take(attempt, thrown(error))
    })
    runAttempt(job, attempt, (outcome) => {
      if (reload) noteEnding(entry, reload, outcome)
      if (!attempt.aborted && !call.outcome) take(attempt, outcome)
    })
  }

  request.replace = () => {
    failures = 0
    if (!cutOff(call.attempt!, cancellation(name, 'superseded'))) return
    const { nesting } = runtime
    nesting.at(nesting.depth + 1, () => {
      try {
        nesting.check(name)
      } catch (error) {
        return end(thrown(error))
      }
      begin()
    })
  }
  call.cleanups.push((request.leave = leave))
  begin()
}
