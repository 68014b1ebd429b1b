import { cancellation } from '../errors'
import type { CancelReason, Report } from '../errors'
import type { Call } from '../runtime/call'
import type { OpenCalls, Statuses } from '../runtime/parts'
import { noteReported } from '../state/listeners'
import type { Notifier } from '../state/notifier'
import { abort, thrown } from './outcome'

interface Host {
  notifier: Notifier
  statuses: Statuses
  /** Set if the store has an `onError`. */
  reportFailure: Report | undefined
  emit(event: { type: 'call' | 'end'; call: Call }): void
}

/** Those of the calls that end with their caller. */
const doomed = (calls: Iterable<Call> = []): Call[] =>
  [...calls].filter((call) => !call.outlivesCaller?.())

export function createOpenCalls({ notifier, statuses, reportFailure, emit }: Host): OpenCalls {
  const unfinished = new Set<Call>()
  const bySignal = new WeakMap<AbortSignal, Set<Call>>()
  let lastId = 0
  let idleWaiters: (() => void)[] = []

  /** Mutes the calls and all that they fired, and collects them in `ended`. */
  function markCancelled(
    targets: Iterable<Call>,
    reason: CancelReason,
    ended: Call[],
    spare?: Call,
  ): void {
    // A loop, not recursion: calls that each await the next can form a chain of any length.
    const pending = [...targets].map((call) => [call, reason] as const)
    for (const [call, reason] of pending) {
      if (call.outcome || call === spare) continue
      call.outcome = thrown(cancellation(call.name, reason))
      ended.push(call)
      for (const child of doomed(call.children)) pending.push([child, 'aborted'])
    }
  }

  function cleanUp(call: Call): void {
    const outcome = call.outcome!
    unfinished.delete(call)
    call.parent?.children?.delete(call)
    statuses.finish(call, outcome)
    for (const cleanup of call.cleanups.splice(0)) cleanup(outcome)
  }

  function settle(call: Call): void {
    const outcome = call.outcome!
    const { status, value } = outcome
    if (status === 'success') call.resolve(value)
    else {
      const isHandled = status === 'cancelled' || reportFailure || call.isShown || call.isService
      if (isHandled) call.promise.catch(() => {})
      call.reject(value)
      if (call.attempt) abort(call.attempt, value)
    }
    emit({ type: 'end', call })
    if (status === 'error' && reportFailure && !call.isService) {
      noteReported(reportFailure, call.promise, value)
      if (!call.isJoined) reportFailure(value, call.name)
    }
    for (const next of call.afterEnd.splice(0)) next(outcome)
    call.parent = undefined
  }

  // In steps over all the calls, so that none of them starts or writes while another one ends.
  function finish(ended: Call[]): void {
    notifier.batch(() => ended.forEach(cleanUp))
    ended.forEach(settle)
    if (unfinished.size || !idleWaiters.length) return
    idleWaiters.forEach((wake) => wake())
    idleWaiters = []
  }

  const calls: OpenCalls = {
    unfinished,
    epoch: 0,
    open({ name, data, key, parent, isService, isShown }) {
      let resolve!: Call['resolve']
      let reject!: Call['reject']
      const promise = new Promise((...settlers) => ([resolve, reject] = settlers))
      // With every field that each call gets. V8 forgets a shape that was built up field by field
      // whenever no call is open, and with it the code that it had optimised.
      const call: Call = {
        id: ++lastId,
        epoch: calls.epoch,
        name,
        data,
        key,
        parent,
        isService,
        isShown,
        actor: undefined,
        attempt: undefined,
        outcome: undefined,
        cleanups: [],
        afterEnd: [],
        promise,
        resolve,
        reject,
      }
      unfinished.add(call)
      // A service belongs to its machine's state, not to the fire that led there.
      if (parent && !isService) (parent.children ??= new Set()).add(call)
      statuses.add(call)
      emit({ type: 'call', call })
      return call
    },
    end(call, outcome) {
      if (call.outcome) return
      call.outcome = outcome
      const ended = [call]
      if (outcome.status === 'cancelled') markCancelled(doomed(call.children), 'aborted', ended)
      finish(ended)
    },
    fail: (call, error) => calls.end(call, thrown(error)),
    cancel(targets, reason, spare) {
      const ended: Call[] = []
      markCancelled(targets, reason, ended, spare)
      finish(ended)
    },
    abandon: (targets) => calls.cancel(doomed(targets), 'aborted'),
    // The calls of one signal are cancelled together, or a queued one would start in between.
    cancelOnAbort(call, signal) {
      const group = bySignal.get(signal) ?? new Set()
      signal.addEventListener('abort', onAbort)
      bySignal.set(signal, group.add(call))
      call.cleanups.push(() => {
        group.delete(call)
        if (!group.size) signal.removeEventListener('abort', onAbort)
      })
    },
    async settled() {
      while (unfinished.size) await new Promise<void>((wake) => idleWaiters.push(wake))
    },
  }

  function onAbort(this: AbortSignal): void {
    calls.abandon(bySignal.get(this)!)
  }

  return calls
}
