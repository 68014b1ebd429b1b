import type { AnyActorRef, Snapshot } from 'xstate'

/**
 * XState offers no way to stop a child from outside its parent. Sending it the event that a parent
 * would send works, but is undocumented, so this is the one place that spells it.
 */
export const STOP = { type: 'xstate.stop' }

export const ACTIVE: Snapshot<never> = { status: 'active', output: undefined, error: undefined }
export const STOPPED: Snapshot<never> = { status: 'stopped', output: undefined, error: undefined }

export function isActive(actor: AnyActorRef): boolean {
  return actor.getSnapshot().status === 'active'
}

export function stopActor(actor: AnyActorRef): void {
  if (isActive(actor)) actor.send(STOP)
}
