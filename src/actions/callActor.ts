import { createActor } from 'xstate'
import type { ActorLogic, AnyActorLogic, AnyActorRef, EventObject, Snapshot } from 'xstate'
import { runOnce } from './attempt'
import type { Job } from './attempt'
import { ACTIVE, isActive, STOP, STOPPED } from './actors'

/** Where `action` leaves the function that runs its handler under its policy. */
export const POLICY = Symbol.for('tide-machine.policy')

type RunJob = (job: Job, parent: AnyActorRef) => void

export function policyOf(handler: object): RunJob | undefined {
  return (handler as { [POLICY]?: RunJob })[POLICY]
}

/**
 * Starts the actor of a call, and sends it the call's outcome when there is one.
 *
 * The actor has a parent but is not spawned: spawning copies the parent's `children` each time. Its
 * id is the action's name, because XState keeps every `xstate.done.actor.<id>` type it has seen.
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
  const actor = (call.actor = createActor(logic, { id: call.name, parent, input }))
  call.cleanups.push(({ status }) => {
    // An actor that finishes tells its parent, which a replaced module is no longer there to hear.
    if (isActive(actor)) actor.send(isActive(parent) ? { type: status } : STOP)
  })
  actor.start()
}

/** A call without a policy has one state, so it needs no chart. Its output names its outcome. */
const plainCallLogic: ActorLogic<Snapshot<string>, EventObject> = {
  getInitialSnapshot: () => ACTIVE,
  transition: (_, { type }) =>
    type === STOP.type ? STOPPED : { status: 'done', output: type, error: undefined },
  getPersistedSnapshot: (snapshot) => snapshot,
}

/** Runs the job as a child of `parent`, under its handler's policy if it has one. */
export function runJob(job: Job, parent: AnyActorRef): void {
  const runWithPolicy = policyOf(job.handler)
  if (runWithPolicy) return runWithPolicy(job, parent)
  startCallActor(job, parent, plainCallLogic)
  if (!job.call.outcome) runOnce(job)
}
