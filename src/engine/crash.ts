import type { AnyActor, AnyActorRef, AnyActorScope, AnyStateMachine } from 'xstate'
import { childrenOf, lineage } from './lineage'
import { STOP, stopActor } from './stopping'

function stopBelow(actor: AnyActorRef): void {
  for (const child of childrenOf(actor.getSnapshot())) {
    stopActor(child)
    stopBelow(child)
  }
}

/** Does what XState leaves undone when a machine crashes, so that it can start again. */
export function cleanUpCrash(machine: AnyStateMachine, scope: AnyActorScope): void {
  const { self, system } = scope
  stopBelow(self)

  // Children made in the step that threw are in no snapshot, yet hold on to their `systemId`.
  // A machine that stops frees its children's ids, so a stand-in snapshot with them is stopped.
  const orphans = Object.values(system.getAll() as Record<string, AnyActorRef>).filter((actor) =>
    lineage(actor).includes(self as AnyActor),
  )
  if (!orphans.length) return
  const skip = (): void => {}
  machine.transition({ ...self.getSnapshot(), children: { ...orphans } }, STOP, {
    ...scope,
    stopChild: skip,
    defer: skip,
    actionExecutor: ({ exec, info, params }) => exec?.(info, params),
  })
}
