import type { AnyActorRef } from 'xstate'
import type { CallDriver, CallEvent, CallInput } from '../../machines/call'
import { startCallActor } from '../calls/actor'
import { createAttempt, runAttempt } from '../calls/attempt'
import type { Job } from '../calls/attempt'
import { abort, hasFailed, thrown } from '../calls/outcome'
import { journalOf } from '../calls/rollbackLog'
import { startTimer } from '../engine/clock'
import { isActive } from '../engine/stopping'
import { show, TideError } from '../errors'
import type { Attempt, Outcome } from '../runtime/call'
import { createCallLogic } from './callLogic'
import { hasQueued } from './lanes'
import type { Lane } from './lanes'
import type { Policy } from './options'
import { retryDelay } from './retry'

// Built now, because XState warns of a chart that is built inside another one's action.
const callLogic = /* @__PURE__ */ createCallLogic()

/** Starts the call's chart, and carries out what it decides. */
export function drive(job: Job, parent: AnyActorRef, policy: Policy, lane: Lane): void {
  const { runtime, call } = job
  const { calls, clock } = runtime
  const { concurrency, limit, debounce, timeout } = policy
  const journal = policy.rollback ? journalOf(runtime) : undefined
  let endTimer: (() => void) | undefined
  // What the chart's last step asked for that can run user code, and so waits for that step's end.
  let due: (() => void) | undefined

  function runDue(): void {
    const run = due
    due = undefined
    if (!call.outcome) run?.()
  }

  function send(event: CallEvent): void {
    if (call.outcome || !isActive(call.actor!)) return
    call.actor!.send(event)
    runDue()
  }

  function stopTimer(): void {
    endTimer?.()
    endTimer = undefined
  }

  function endAttempt(attempt: Attempt, outcome: Outcome): void {
    if (call.outcome) return
    if (outcome.status !== 'error') return calls.end(call, outcome)
    const error = outcome.value
    // Muted now; its signal aborts below, or as the call ends.
    attempt.aborted = { reason: error }
    let delay: number | undefined
    try {
      delay = retryDelay(policy.retry, attempt.number, error, clock)
    } catch (optionError) {
      return calls.end(call, thrown(optionError))
    }
    if (delay === undefined) return calls.end(call, outcome)
    journal?.revert(attempt, hasFailed)
    abort(attempt, error)
    if (call.outcome) return
    runtime.emit({ type: 'wait', call, why: 'backingOff' })
    send({ type: 'retry', delay, error })
  }

  function timeOut(): void {
    const attempt = call.attempt!
    if (attempt.aborted) return
    const error = new TideError(
      'timeout',
      `${show(call.name)} took longer than ${timeout} ms. Raise its timeout, or add retry.`,
    )
    attempt.timedOut = true
    attempt.aborted = { reason: error }
    calls.abandon(call.children ?? [])
    endAttempt(attempt, thrown(error))
  }

  function attemptOnce(): void {
    const attempt = createAttempt(call)
    journal?.open(attempt)
    runAttempt(job, attempt, (outcome) => attempt.aborted || endAttempt(attempt, outcome))
  }

  call.cleanups.push(({ status }) => {
    stopTimer()
    if (!call.attempt) return
    if (status === 'success') journal?.keep(call.attempt)
    else journal?.revert(call.attempt, hasFailed)
  })

  const driver: CallDriver = {
    mayRun() {
      if (concurrency === 'queue') return lane.running.size < limit && !hasQueued(lane)
      return concurrency === 'parallel' || concurrency === 'latest' || !lane.running.size
    },
    enqueue() {
      lane.queue.push({
        call,
        limit,
        depth: runtime.nesting.depth,
        start: () => send({ type: 'turn' }),
      })
      runtime.emit({ type: 'wait', call, why: 'queued' })
    },
    join() {
      const [leader] = lane.running
      call.isJoined = true
      leader!.afterEnd.push((outcome) => calls.end(call, outcome))
      runtime.emit({ type: 'wait', call, why: 'joined' })
    },
    drop: () => void (due = () => calls.cancel([call], 'dropped')),
    startAttempt() {
      if (call.outcome) return
      lane.running.add(call)
      due = attemptOnce
    },
    timeOut: () => void (due = timeOut),
    startTimer(kind, ms) {
      if (ms === undefined || ms === Infinity || call.outcome) return
      const elapse = (): void => {
        endTimer = undefined
        if (lane.debouncing === call) lane.debouncing = undefined
        send({ type: 'elapsed' })
      }
      endTimer = startTimer(clock, ms, elapse, { kind, name: call.name, key: call.key })
    },
    stopTimer,
  }
  const input: CallInput = { concurrency, debounce, timeout, driver }
  startCallActor(job, parent, callLogic, input)
  runDue()
}
