import type { AnyActorRef, AnyEventObject } from 'xstate'
import { lineage } from '../engine/lineage'
import { isActive } from '../engine/stopping'
import { fireOf, instanceOfCall, roleOf, watchedPath } from '../seam'
import type { AttemptView, CallView, Seam, StoreEvent } from '../seam'
import type { Keys } from '../state/path'
import type { Write } from '../state/state'
import { isEnd, stepName } from './causes'
import type { Causes } from './causes'
import type { Mask } from './mask'
import { nameOf } from './roles'
import { heldBackText, outcomeText, showWrite } from './wording'

/** One arrow of a sequence diagram. Its event is masked, but not yet cut to size. */
export interface Message {
  from: AnyActorRef | undefined
  to: AnyActorRef
  event: AnyEventObject
}

/** Retells XState's events in the store's own terms. */
export interface Narrator {
  /** Gives nothing for an event that another message tells better. */
  retell(message: Message): Message | undefined
  /** The name of one of the store's events, and the path it wrote. */
  recall(event: AnyEventObject): { type: string; focus?: Keys } | undefined
}

/**
 * XState does not say when an inspector leaves, so a call's end goes to the store as this event,
 * which the chart ignores. Only an inspector that is still there hears it.
 */
const CALL_ENDED = 'tide.callEnded'

const isOutcome = (type: string): boolean => ['success', 'error', 'cancelled'].includes(type)

/** From the call's actor to its module or, if it has none, from its module to whoever fired. */
function outcomeMessage({ root, modules }: Seam, call: CallView): Message {
  const { status, value } = call.outcome!
  const event = {
    type: outcomeText(call),
    // Without an actor it is a machine's fire, whose result is a snapshot that has been sent.
    ...(status === 'success' && call.actor && { result: value }),
    ...(status === 'error' && { error: value }),
  }
  const from =
    call.actor ?? instanceOfCall(call)?.actor ?? modules.get(call.name.split('.')[0]!)?.actor
  const to = call.actor
    ? lineage(call.actor).find((actor) => roleOf(actor) !== 'call')
    : call.parent?.actor
  return { from, to: to ?? root, event }
}

export function createNarrator(seam: Seam, mask: Mask, causes: Causes): Narrator {
  const told = new WeakMap<object, { type: string; focus?: Keys }>()
  /** Fires that have not reached their module yet, in order. */
  const underway = new Set<CallView>()
  /** The store sends its `tide.write` straight after announcing the write. */
  let lastWrite: Write<AttemptView> | undefined

  const heldBack = new WeakMap<CallView, Set<string>>()
  /** Outcomes whose `CALL_ENDED` has been sent, but not heard yet. */
  const outcomes = new Map<object, Message>()
  /** Unset from when the inspector is found to have left until it is back. */
  let unlisten: (() => void) | undefined = seam.listen(listener)

  function listener(event: StoreEvent): void {
    if (event.type === 'write') lastWrite = event
    if (event.type === 'call' && !event.call.isService) underway.add(event.call)
    if (event.type === 'heldBack') {
      const places = heldBack.get(event.call) ?? new Set()
      heldBack.set(event.call, places.add(heldBackText(event, mask)))
    }
    if (event.type !== 'end') return
    underway.delete(event.call)
    const [sent, message] = [{ type: CALL_ENDED }, outcomeMessage(seam, event.call)]
    if (heldBack.has(event.call)) message.event.heldBack = heldBack.get(event.call)
    told.set(sent, { type: message.event.type })
    outcomes.set(sent, message)
    // An inspector hears an event as it is sent, even to a busy actor.
    if (isActive(seam.root)) seam.root.send(sent)
    if (!outcomes.delete(sent)) return
    unlisten?.()
    unlisten = lastWrite = undefined
    underway.clear()
  }

  function retellWrite({ to, event }: Message): Message {
    // The write that first brings an inspector to the store was announced before it listened.
    const { kind, path: keys, state } = event
    const edit = { keys, remove: kind === 'remove' }
    const write = lastWrite ?? {
      type: 'write',
      kind,
      edit,
      before: state,
      after: state,
      author: undefined,
    }
    lastWrite = undefined
    const { text, focus, details } = showWrite(write, mask)
    const { call, step } = causes.of(write)
    const action = event.action ?? call?.name ?? (step && stepName(step))
    told.set(event, { type: text, focus })
    return { from: step?.to ?? call?.actor, to, event: { type: text, action, ...details } }
  }

  function retellToStore(message: Message): Message | undefined {
    const { from, to, event } = message
    const named = (type: string): Message => {
      told.set(event, { type })
      return { from, to, event: { type } }
    }
    if (event.type === CALL_ENDED) {
      const outcome = outcomes.get(event)
      outcomes.delete(event)
      return outcome
    }
    if (event.type === 'tide.write') return retellWrite(message)
    if (event.type === 'tide.spawn') return named(`start ${event.id}`)
    if (event.type === 'tide.dismiss') return named(`stop ${event.child.id}`)
    if (event.type === 'tide.rewind') return named('rewind')
    if (event.type === 'tide.resume') return named('resume')
    return toParent(message)
  }

  function retellFire(message: Message): Message {
    const { from, to, event } = message
    // A machine's event keeps its type, which is the label of a transition in its chart.
    const fire = fireOf(event)
    if (fire) return { from: fire.parent?.actor ?? seam.root, to, event }
    const name = `${to.id}.${event.type}`
    for (const call of from || roleOf(to) !== 'handlers' ? [] : underway) {
      if (call.name !== name) continue
      underway.delete(call)
      return { from: call.parent?.actor ?? seam.root, to, event: { ...event, type: name } }
    }
    return message
  }

  function retell(message: Message): Message | undefined {
    const { from, to, event } = message
    const role = roleOf(to)
    unlisten ??= seam.listen(listener)
    if (from && roleOf(from) === 'call' && isEnd(event.type)) return undefined
    if (role === 'store') return retellToStore(message)
    if (role === 'instances') return toParent(message)
    if (role === 'internal') return from || !isPromiseEvent(event) ? plain(message) : undefined
    if (role === 'call') {
      if (isOutcome(event.type)) return undefined
      const hasDriver = event.type === 'xstate.init' && 'root' in lineage(to)[0]!.logic
      return hasDriver ? plain(message) : message
    }
    const path = from && watchedPath(from)
    if (!path || isEnd(event.type)) return retellFire(message)
    const [value, previous] = [mask.value(path, event.value), mask.value(path, event.previous)]
    return { from, to, event: { type: event.type, value, previous } }
  }

  return { retell, recall: (event) => told.get(event) }
}

const isPromiseEvent = ({ type }: AnyEventObject): boolean => type.startsWith('xstate.promise.')

/** For the store and the hub of a keyed flow, which are the parents of the app's machines. */
function toParent(message: Message): Message {
  const { from, event } = message
  if (!from || roleOf(from) !== 'machine') return plain(message)
  if (!isEnd(event.type)) return message
  const end = plain(message)
  if (event.output !== undefined) end.event.output = event.output
  return end
}

/** The library's own events carry drivers and whole trees, so only a name and an error are told. */
function plain({ from, to, event }: Message): Message {
  const hasFailed = event.type.startsWith('xstate.error.')
  const type =
    from && isEnd(event.type) ? `${nameOf(from)} ${hasFailed ? 'failed' : 'done'}` : event.type
  return { from, to, event: { type, ...(hasFailed && { error: event.error }) } }
}
