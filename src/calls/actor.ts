import type { ActorLogic, AnyActorLogic, AnyActorRef, EventObject, Snapshot } from 'xstate'
import { ACTIVE, isActive, STOP, STOPPED } from '../engine/stopping'
import { createUnspawned } from '../engine/unspawned'
import type { Job } from './attempt'

/**
 * Starts the actor of a call, and sends it the call's outcome when there is one.
 *
 * The handler runs between the actor's steps, never inside one. A busy actor would queue the outcome,
 * and by its turn the handler may have stopped the parent that is to hear of it.
 */
export function startCallActor(
  { call }: Job,
  parent: AnyActorRef,
  logic: AnyActorLogic,
  input?: unknown,
): void {
  const actor = (call.actor = createUnspawned(logic, call.name, parent, input))
  call.cleanups.push(({ status }) => {
    // An actor that finishes tells its parent, which a replaced module is no longer there to hear.
    if (isActive(actor)) actor.send(isActive(parent) ? { type: status } : STOP)
  })
  actor.start()
}

/** A call without a policy has one state, so it needs no chart. Its output names its outcome. */
export const plainCallLogic: ActorLogic<Snapshot<string>, EventObject> = {
  getInitialSnapshot: () => ACTIVE,
  transition: (_, { type }) =>
    type === STOP.type ? STOPPED : { status: 'done', output: type, error: undefined },
  getPersistedSnapshot: (snapshot) => snapshot,
}
