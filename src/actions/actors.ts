import type { AnyActor, AnyActorRef, AnyActorScope, AnyStateMachine, Snapshot } from 'xstate'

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

/** The actor, its parent, and so on up to the store. */
export function lineage(actor: AnyActorRef): AnyActor[] {
  // Every reference in a running system is an Actor.
  const { parent } = (actor as AnyActor).options
  return [actor as AnyActor, ...(parent ? lineage(parent) : [])]
}

function stopBelow(actor: AnyActorRef): void {
  for (const child of Object.values<AnyActorRef | undefined>(actor.getSnapshot().children ?? {})) {
    if (!child) continue
    if (isActive(child)) child.send(STOP)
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
