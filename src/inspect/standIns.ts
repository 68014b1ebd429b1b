import type { AnyActorRef, InspectionEvent, Snapshot } from 'xstate'
import { isPlainObject } from '../state/entries'

/** What an inspector gets in place of an actor, which would hand it the whole state. */
export type StandIn = InspectionEvent['actorRef']

export interface Likeness {
  id: string
  sessionId: string
  parent: StandIn | undefined
  /** Of its machine, if it has one. */
  config: unknown
  snapshot: Snapshot<unknown>
  send: AnyActorRef['send']
}

/** Makes the stand-in of `subject`, or brings the one that it has up to date. */
export type StandIns = (subject: object, likeness: Likeness) => StandIn

/** For each inspector, because `@statelyai/sdk` refuses a second object with a known `sessionId`. */
const made = new WeakMap<object, WeakMap<object, object>>()

export function standInsFor(inspector: object): StandIns {
  const known = made.get(inspector) ?? new WeakMap<object, object>()
  made.set(inspector, known)
  return (subject, { id, sessionId, parent, config, snapshot, send }) => {
    const standIn = Object.assign(known.get(subject) ?? {}, {
      id,
      sessionId,
      // Stately's clients read these two. A chart's first context is data, so snapshots carry it.
      _parent: parent,
      logic: { config: isPlainObject(config) ? { ...config, context: undefined } : undefined },
      send,
      getSnapshot: () => snapshot,
      toJSON: () => ({ id, sessionId }),
    })
    known.set(subject, standIn)
    return standIn
  }
}
