import { createActor } from 'xstate'
import type {
  AnyActor,
  AnyActorLogic,
  AnyActorRef,
  AnyActorScope,
  AnyMachineSnapshot,
  AnyStateMachine,
} from 'xstate'
import { ACTIVE, STOP } from './stopping'

// What it takes to rebuild a tree of actors from a saved form that is not XState's own.

/** The counter is moved on one actor at a time, which takes some microseconds each. */
const MAX_RESERVED_ID = 10_000

const idle = { getInitialSnapshot: () => ACTIVE } as unknown as AnyActorLogic

const numberOf = (id: string): number => Number(/^x:(\d+)$/.exec(id)?.[1] ?? -1)

/**
 * XState names a child without an id from a counter that starts again with each page. This moves the
 * counter past `id`, and returns false if that is too far: the child then needs a new id.
 */
export function reserveId(id: string): boolean {
  const number = numberOf(id)
  if (number < 0) return true
  while (numberOf(createActor(idle).id) < number) if (number > MAX_RESERVED_ID) return false
  return true
}

/** The logic of `fromPromise` and of `fromCallback` have one shape. Only the first ends on this event. */
export function isPromiseLogic(logic: AnyActorLogic): boolean {
  try {
    const resolved = { type: 'xstate.promise.resolve' }
    return logic.transition(ACTIVE, resolved, {} as AnyActorScope).status === 'done'
  } catch {
    return false
  }
}

/** Whether a child sends its parent each snapshot. XState keeps that among its options, untyped. */
export function syncsSnapshots({ options }: AnyActor): boolean {
  return 'syncSnapshot' in options && !!options.syncSnapshot
}

/** Frees the `systemId`s of actors that will never start, as a machine does that stops with them. */
export function abandon(
  snapshot: AnyMachineSnapshot,
  actors: AnyActorRef[],
  scope: AnyActorScope,
): void {
  const machine: AnyStateMachine = snapshot.machine
  machine.transition({ ...snapshot, children: { ...actors } }, STOP, {
    ...scope,
    stopChild() {},
    actionExecutor: ({ exec, info, params }) => exec?.(info, params),
  })
}
