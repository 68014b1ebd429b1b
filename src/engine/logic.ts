import type { AnyActorRef, AnyStateMachine, AnyStateNode } from 'xstate'

/** By shape, not `instanceof`: an app may hold two copies of XState. */
export function isMachine(content: object | undefined): content is AnyStateMachine {
  return !!content && 'getInitialSnapshot' in content && 'root' in content
}

/** A machine, or what `fromPromise`, `fromTransition` and the like return. */
export function isActorLogic(value: object): boolean {
  return 'getInitialSnapshot' in value && 'getPersistedSnapshot' in value
}

/** The event types of all transitions from this state down. XState's `events` leaves out empty ones. */
export function eventTypes({ transitions, states }: AnyStateNode): string[] {
  return [...transitions.keys(), ...Object.values(states).flatMap(eventTypes)]
}

/**
 * A machine with some of its methods replaced. XState has no hook for an event's turn, and inheriting
 * keeps all else that it and the inspectors read from a machine.
 */
export function wrapMachine(
  machine: AnyStateMachine,
  own: Partial<Pick<AnyStateMachine, 'getInitialSnapshot' | 'transition'>>,
): AnyStateMachine {
  return Object.assign(Object.create(machine), own)
}

/** Whether an event type or the name of some logic is XState's own. */
export function isBuiltIn(name: string): boolean {
  return name.startsWith('xstate.')
}

/** The name that `setup` gave an actor's logic. For inline logic, XState makes one up. */
export function sourceName({ src }: AnyActorRef): string | undefined {
  return typeof src === 'string' && !isBuiltIn(src) ? src : undefined
}
