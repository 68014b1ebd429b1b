import type { AnyActor } from 'xstate'
import { startTimer } from '../../engine/clock'
import { sourceName } from '../../engine/logic'
import { isActive } from '../../engine/stopping'
import { show } from '../../errors'
import { orNothing } from './asking'
import { changedFields, withEdits } from './edits'
import { toText } from './keeper'
import type { KeeperHost, Writer } from './keeper'
import { findRequests, isOneShot } from './requests'
import { capture } from './snapshot'
import type { FlowSnapshot } from './snapshot'

/** Follows one actor of a flow, and keeps its last snapshot with no request running. */
export interface Follower {
  actor: AnyActor
  /** Gives its entry: null if that is as it was, and `undefined` if there is none. May throw. */
  write(isForced?: boolean): ReturnType<Writer>
  /** It has only started or resumed, so its present entry is no move. */
  noteStart(): void
  /** The requests that keep it from rest. */
  requests(): AnyActor[]
  /** A fire at the actor has succeeded. */
  noteFire(): void
  /** Ends the following. If nothing takes over, what is unsaved is lost. */
  stop(isLost?: boolean): void
}

/** How long a flow may go without rest before it says that it is not saved. */
const PATIENCE = 60_000

/** Outlasts a follower, for the next call of `persist` on the same store. */
const rests = new WeakMap<AnyActor, FlowSnapshot>()

/** An `instance` is saved with its input, and may change throughout a long request, as an upload does. */
export function follow(
  actor: AnyActor,
  host: KeeperHost,
  onMove: () => void,
  instance?: { input: unknown },
): Follower {
  const { seam, observer, name, complain } = host
  let requests: AnyActor[] = []
  /** A request that has run throughout a change, which is therefore not saved. */
  let holder: AnyActor | undefined
  let holdsFire = false
  /** The fields of the context that fires have changed beside a stream. */
  const edited = new Set<string>()
  let lastContext: unknown
  let stopTimer: (() => void) | undefined
  let isStopped = false
  /** Steps that end in the same text must not undo another tab's progress. */
  let lastText: string | undefined

  function write(isForced?: boolean, reporter = host): ReturnType<Writer> {
    const snapshot = rests.get(actor)
    const entry = instance ? { ...instance, ...(snapshot && { snapshot }) } : snapshot
    const known = lastText
    lastText = undefined
    lastText = entry && toText(entry, actor, reporter)
    return lastText && lastText === known && !isForced ? null : lastText
  }

  function warn(request = holder ?? requests[0]!): void {
    complain(
      `is not saved while its child ${show(sourceName(request) ?? request.id)} runs, because a reload would start that again. If it is a socket or another listener, invoke it on the flow's root, with fromCallback.`,
    )
  }

  function warnLater(): void {
    stopTimer ??= startTimer(seam.clock, PATIENCE, warn, { kind: 'forget', name })
  }

  function forgetHold(): void {
    stopTimer?.()
    holder = stopTimer = undefined
    holdsFire = false
    edited.clear()
  }

  function keepEdits(fields: string[]): void {
    fields.forEach((field) => edited.add(field))
    const rest = rests.get(actor)
    if (rest && edited.size) rests.set(actor, withEdits(rest, actor, edited))
  }

  function look(hasChanged: boolean, isSent?: boolean): void {
    if (isStopped) return
    if (!isActive(actor) && actor.getSnapshot().status !== 'done') return forgetHold()
    const [earlier, before] = [requests, lastContext]
    lastContext = actor.getSnapshot().context
    requests = findRequests(actor, observer.heard, 'flow')
    // The user's request may carry a key that only this tab's snapshot has.
    if (isSent && requests.some((one) => !earlier.includes(one))) lastText = undefined
    // Also if a request has begun: the step before it may not be saved yet.
    if (hasChanged || earlier.length > requests.length) onMove()
    if (!requests.length) {
      forgetHold()
      try {
        rests.set(actor, capture(actor))
      } catch (error) {
        complain('cannot be saved', error)
      }
    } else if (hasChanged && earlier.length) {
      const lasting = requests.filter((one) => isActive(one) && earlier.includes(one))
      const stream = lasting.find(({ logic }) => !isOneShot(logic))
      holder = lasting[0]
      if (requests.every((one) => lasting.includes(one) && !isOneShot(one.logic))) {
        keepEdits(isSent ? changedFields(before, lastContext) : [])
      }
      if (stream) warn(stream)
      else if (!instance) warnLater()
    }
    // The step that opened a socket is not saved either, though nothing may follow it.
    if (requests.some(({ logic }) => !isOneShot(logic))) warnLater()
  }

  observer.watch(actor, look)
  look(false)
  return {
    actor,
    write,
    noteStart: () => void orNothing(() => write(true, { ...host, complain() {} })),
    requests: () => requests,
    noteFire() {
      if (!holder) return
      holdsFire = true
      warnLater()
    },
    stop(isLost) {
      if (isLost && holdsFire) warn()
      isStopped = true
      forgetHold()
    },
  }
}
