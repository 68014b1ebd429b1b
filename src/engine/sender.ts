import { fromCallback } from 'xstate'
import type { AnyActorScope, AnyEventObject } from 'xstate'

/**
 * Sends events to an actor's parent in the actor's name, so that inspectors see where they come from.
 * XState gives that function only to the logic of `fromCallback`, so one is started in its scope.
 */
export function senderToParent(scope: AnyActorScope): (event: AnyEventObject) => void {
  let send!: (event: AnyEventObject) => void
  const logic = fromCallback(({ sendBack }) => void (send = sendBack))
  logic.start!(logic.getInitialSnapshot(scope, undefined), scope)
  return send
}
