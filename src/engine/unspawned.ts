import { createActor } from 'xstate'
import type { AnyActor, AnyActorLogic, AnyActorRef } from 'xstate'

/**
 * An actor that has a parent but is not among its `children`, which XState copies at each spawn. The
 * parent does not stop it: whoever makes it must.
 *
 * XState keeps every `xstate.done.actor.<id>` type that a chart has seen, so `id` must come from a
 * small set, such as the names of actions.
 */
export function createUnspawned(
  logic: AnyActorLogic,
  id: string,
  parent: AnyActorRef,
  input?: unknown,
): AnyActor {
  // Each option makes XState's constructor slower, even an undefined one.
  return createActor(logic, input === undefined ? { id, parent } : { id, parent, input })
}
