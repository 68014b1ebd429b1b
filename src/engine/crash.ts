import type { AnyActor, AnyActorRef, AnyActorScope, AnyStateMachine } from 'xstate'
import { childrenOf, lineage } from './lineage'
import { isActive, STOP, stopActor } from './stopping'

function stopBelow(actor: AnyActorRef): void {
  for (const child of childrenOf(actor.getSnapshot())) {
    stopActor(child)
    stopBelow(child)
  }
}

/** Frees the `systemId`s of the actors below `actor`, and leaves them as they are. */
function freeSystemIds(machine: AnyStateMachine, scope: AnyActorScope, actor: AnyActorRef): void {
  const holders = Object.values(scope.system.getAll() as Record<string, AnyActorRef>).filter(
    (holder) => lineage(holder).includes(actor as AnyActor),
  )
  if (!holders.length) return
  // A machine that stops frees its children's ids, so a stand-in snapshot with them is stopped.
  const skip = (): void => {}
  machine.transition({ ...actor.getSnapshot(), children: { ...holders } }, STOP, {
    ...scope,
    self: actor,
    stopChild: skip,
    defer: skip,
    actionExecutor: ({ exec, info, params }) => exec?.(info, params),
  })
}

/** Does what XState leaves undone when a machine crashes, so that it can start again. */
export function cleanUpCrash(machine: AnyStateMachine, scope: AnyActorScope): void {
  stopBelow(scope.self)
  // Children made in the step that threw are in no snapshot, yet hold on to their `systemId`.
  freeSystemIds(machine, scope, scope.self)
}

/** Stops an unspawned machine. One that is busy stops after its step, but can be replaced at once. */
export function stopChildNow(
  parent: AnyActorScope,
  child: AnyActorRef,
  machine: AnyStateMachine,
): void {
  parent.stopChild(child)
  if (isActive(child)) freeSystemIds(machine, parent, child)
}

/** Whether this is XState's error for a `systemId` that another actor has. */
export function takenSystemId(error: unknown): boolean {
  return error instanceof Error && error.message.startsWith('Actor with system ID')
}
