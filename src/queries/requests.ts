import type { AnyActorRef } from 'xstate'
import { plainCallLogic, startCallActor } from '../calls/actor'
import type { Job } from '../calls/attempt'
import { cancellation } from '../errors'
import type { Outcome } from '../runtime/call'
import { runAttempts } from './attempts'
import { expire, ignore, isWanted, leavePlaces, move, openEntry, setTimer, isFresh } from './entry'
import type { Read } from './entry'
import { keyId } from './keyId'
import { apartFromMiddleware } from './middleware'
import type { Answer, Cache, Entry, OwnedCall, Request } from './model'
import { letGo, planPoll, runIfDue } from './upkeep'

function takeAnswer(entry: Entry, answer: Answer, result: unknown): void {
  const { cache, settings } = entry
  const { met } = answer
  entry.result = result
  entry.streak = met && !met.size ? entry.streak + 1 : 0
  entry.reload = undefined
  leavePlaces(entry, answer.places)
  if (answer.hasLanded || !answer.wasKeptOut) entry.shownSince ??= ++cache.changes.now
  entry.awaited = met
  cache.owing[met ? 'add' : 'delete'](entry)

  if (met) return move(entry, 'hold')
  if (!settings.fresh || answer.isForced) return move(entry, 'expire')
  entry.freshUntil = Date.now() + settings.fresh
  setTimer(entry, 'stale', settings.fresh, () => expire(entry))
  move(entry, 'answer')
}

/** Makes the call the key's request, which goes on for as long as anyone waits for it. */
function lead(job: Job, entry: Entry): void {
  const { runtime } = job
  const call: OwnedCall = job.call
  const entries = [entry, ...(call.origin?.entries ?? [])]
  const request: Request = {
    call,
    entries,
    callers: new Set([call]),
    replace: ignore,
    leave: ignore,
  }
  /** The handler's outcome, as against a cancellation from outside. */
  let own: Outcome | undefined

  call.outlivesCaller = () => {
    const { callers } = request
    callers.delete(call)
    if (!callers.size && !request.isOwed && !isWanted(entry)) return false
    call.promise.catch(ignore)
    call.reject(cancellation(call.name, 'aborted'))
    return true
  }
  call.cleanups.push((outcome) => {
    // A reset that the handler made itself has let the call go on, apart from the key.
    if (entry.request !== request) return
    entry.request = undefined
    if (outcome.status === 'success') takeAnswer(entry, request.answer!, outcome.value)
    else {
      if (outcome === own) entry.failure = { error: outcome.value }
      move(entry, entry.failure ? 'fail' : 'expire')
    }
    planPoll(entry)
    letGo(entry)
  })
  call.afterEnd.push((outcome) => {
    request.callers.forEach((caller) => runtime.calls.end(caller, outcome))
    runIfDue(entry)
  })

  call.origin = entry.request = request
  entry.failure = entry.handover = undefined
  for (const timer of ['stale', 'keep', 'poll'] as const) setTimer(entry, timer)
  move(entry, 'request')
  if (call.outcome) return
  runAttempts(apartFromMiddleware(job, request), entry, request, (outcome) =>
    runtime.calls.end(call, (own = outcome)),
  )
  // StrictMode's second watch has no request to join.
  if ((entry.hasJustRun = !!call.outcome)) queueMicrotask(() => (entry.hasJustRun = false))
}

function join(call: OwnedCall, entry: Entry, request: Request): void {
  const { runtime } = entry.cache
  call.isJoined = true
  request.callers.add(call)
  request.entries.push(...(call.origin?.entries ?? []))
  call.afterEnd.push(() => {
    request.callers.delete(call)
    if (entry.request === request) letGo(entry)
  })
  runtime.emit({ type: 'wait', call, why: 'joined' })
}

/** Answers a fire: from the last result, by joining the key's request, or by making one. */
export function runQuery(cache: Cache, read: Read, job: Job, parent: AnyActorRef): void {
  const { runtime, call } = job
  const { calls } = runtime
  const { name, id } = read
  call.isQuery = true
  if (id !== undefined) runtime.statuses.rekey(call, id)
  if (call.cancelledKeys?.some((key) => keyId(name, key) === id)) calls.cancel([call], 'aborted')
  if (!call.outcome) startCallActor(job, parent, plainCallLogic)
  if (call.outcome) return

  const entry = openEntry(cache, read)
  if (entry.request) return join(call, entry, entry.request)
  if (!isFresh(entry)) return lead(job, entry)
  letGo(entry)
  calls.end(call, { status: 'success', value: entry.result })
}
