import type { AnyActorRef, AnyEventObject, InspectionEvent, Snapshot } from 'xstate'
import { lineage, snapshotOf } from '../engine/lineage'
import { roleOf, watchedPath } from '../seam'
import type { Seam } from '../seam'
import { isPlainObject } from '../state/entries'
import type { Keys } from '../state/path'
import { createCauses } from './causes'
import type { Mask } from './mask'
import { createNarrator } from './narrator'
import type { Message } from './narrator'
import { clip, preview } from './preview'
import type { Limits } from './preview'
import { actorsOf, nameOf, shownParentOf } from './roles'
import { isSnapshot } from './shape'
import type { StandIn, StandIns } from './standIns'
import { createStepParts } from './stepParts'

export type Inspect = (event: InspectionEvent) => void

/** An inspector, and how it is to be told. */
export interface Audience {
  send: Inspect
  standIns: StandIns
  mask: Mask
  /** The most entries shown of one collection. */
  entries: number
}

interface LooseSnapshot {
  status: string
  value?: unknown
  context?: { state?: unknown; revision?: number }
}

/** At the default of 50 entries, a state weighs 12 kB, a machine's context 4 and an event 2. */
function limitsFor(entries: number): Record<'state' | 'context' | 'event', Limits> {
  const scale = Math.max(entries, 50)
  return {
    // Stately's browser client blanks each object after the tenth entry of a collection.
    state: { entries, bytes: 240 * scale, entriesAtFocus: Math.min(entries, Math.ceil(scale / 5)) },
    context: { entries, bytes: 80 * scale },
    event: { entries, bytes: 40 * scale },
  }
}

/** The library's own charts keep drivers and data in their context. Its numbers are harmless. */
function numbersOf(context: unknown): object {
  const entries = isPlainObject(context) ? Object.entries(context) : []
  return Object.fromEntries(entries.filter(([, value]) => typeof value === 'number'))
}

/** Passes one store's inspection events on: named, masked, and copied as they are at this moment. */
export function createRelay(seam: Seam, { send, standIns, mask, entries }: Audience): Inspect {
  const { root } = seam
  const rootId = root.sessionId
  const limits = limitsFor(entries)
  const causes = createCauses(seam)
  const narrator = createNarrator(seam, mask, causes)
  const parts = createStepParts(showParams)
  let announced = new WeakMap<AnyActorRef, StandIn>()
  let lastOfStore: LooseSnapshot | undefined

  // Input, output and error are left to the events that carry them, where `sanitizeEvent` reaches.
  function showSnapshot(
    actor: AnyActorRef,
    snapshot: LooseSnapshot,
    focus?: Keys,
  ): Snapshot<unknown> {
    const { status, value, context } = snapshot
    const role = roleOf(actor)
    const shown =
      role === 'store'
        ? { ...context, state: preview(mask.tree(context?.state), limits.state, focus) }
        : preview(role === 'machine' ? context : numbersOf(context), limits.context)
    const copy = { status, value, context: shown, output: undefined, error: undefined }
    return copy as Snapshot<unknown>
  }

  /** Announces the actor, after its parent, when it is first needed. By then it has a snapshot. */
  function standInFor(actor: AnyActorRef): StandIn {
    const known = announced.get(actor)
    if (known) return known
    const parent = shownParentOf(seam, actor)
    const standIn = standIns(actor, {
      id: nameOf(actor),
      sessionId: actor.sessionId,
      parent: parent && standInFor(parent),
      config: lineage(actor)[0]!.logic.config,
      snapshot: showSnapshot(actor, snapshotOf(actor) ?? { status: 'active' }),
      send: actor.send,
    })
    announced.set(actor, standIn)
    send({ type: '@xstate.actor', rootId, actorRef: standIn })
    return standIn
  }

  /** No sanitizer of Stately's reaches an action's params, so copies of hidden values are sought. */
  function showParams(actor: AnyActorRef, params: unknown): unknown {
    if (params === undefined || roleOf(actor) !== 'machine') return undefined
    return preview(params, { ...limits.event, secrets: secretsNow() })
  }

  function secretsNow(): Set<unknown> {
    const { from, event } = causes.step() ?? {}
    const path = from && watchedPath(from)
    const replaced = path ? mask.secrets(path, event?.previous) : []
    return new Set([...mask.secrets([], seam.state.present()), ...replaced])
  }

  function sendMessage({ from, to, event }: Message): void {
    const { type, ...fields } = event
    // `maxEntries` is about the user's collections, not about the few fields of an event.
    const names = Object.keys(fields).length
    const limit = { ...limits.event, entries: Math.max(entries, Math.min(names, 10)) }
    const secrets = 'output' in fields ? secretsNow() : undefined
    const shown = names ? preview(fields, { ...limit, secrets }) : {}
    send({
      type: '@xstate.event',
      rootId,
      sourceRef: from && standInFor(from),
      actorRef: standInFor(to),
      event: { type: clip(type, 300), ...(typeof shown === 'object' ? shown : { '…': shown }) },
    })
  }

  function sendSnapshot(actor: AnyActorRef, snapshot: LooseSnapshot, cause: AnyEventObject): void {
    const taken = parts.take(actor)
    if (actor === root) {
      // Starting a module changes nothing that is shown, and the state is the dearest thing to send.
      const { status, value, context } = lastOfStore ?? {}
      const isSame = status === snapshot.status && value === snapshot.value
      if (isSame && context?.revision === snapshot.context?.revision) return
      lastOfStore = snapshot
    }
    const { type, focus } = narrator.recall(cause) ?? { type: cause.type }
    const actorRef = standInFor(actor)
    for (const part of taken) send({ ...part, rootId, actorRef })
    send({
      type: '@xstate.snapshot',
      rootId,
      actorRef,
      event: { type: clip(type, 300) },
      snapshot: showSnapshot(actor, snapshot, focus),
    })
  }

  return (inspected) => {
    // Every reference in a running system is an actor.
    const actor = inspected.actorRef as AnyActorRef
    if (inspected.type === '@xstate.actor' && actor === root) announced = new WeakMap()
    if (!announced.has(root)) actorsOf(seam).forEach(standInFor)
    causes.hear(inspected)

    if (inspected.type === '@xstate.snapshot') {
      sendSnapshot(actor, inspected.snapshot, inspected.event)
    } else if (inspected.type === '@xstate.event') {
      const from = inspected.sourceRef as AnyActorRef | undefined
      const message = narrator.retell({ from, to: actor, event: inspected.event })
      // XState sends no snapshot of an actor that crashed in a step.
      const hasCrashed = from && inspected.event.type.startsWith('xstate.error.actor.')
      if (hasCrashed && roleOf(from) === 'machine' && isSnapshot(snapshotOf(from))) {
        sendSnapshot(from, from.getSnapshot(), inspected.event)
      }
      if (message) sendMessage(message)
    } else if (inspected.type === '@xstate.action' || inspected.type === '@xstate.microstep') {
      parts.add(actor, inspected)
    }
  }
}
