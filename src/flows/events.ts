import type { AnyActorRef, AnyEventObject, AnyMachineSnapshot, AnyStateMachine } from 'xstate'
import { eventTypes, isBuiltIn } from '../engine/logic'
import { isActive } from '../engine/stopping'
import { show, TideError, unknownAction } from '../errors'
import type { Call } from '../runtime/call'
import { fullNames } from '../runtime/module'
import type { Module } from '../runtime/module'
import type { Runtime } from '../runtime/runtime'
import { isPlainObject } from '../state/entries'
import { sentEvents, settleFires } from './fires'

function fits(patterns: string[], type: string): boolean {
  return patterns.some(
    (pattern) =>
      pattern === type ||
      (pattern.endsWith('*') &&
        !type.includes('*') &&
        !isBuiltIn(type) &&
        `${type}.`.startsWith(pattern.slice(0, -1))),
  )
}

export function eventNames(machine: AnyStateMachine): string[] {
  return eventTypes(machine.root).filter((type) => !isBuiltIn(type))
}

/**
 * Whether a transition of this state takes the event. An empty one counts, unless the event does
 * something elsewhere in the machine: then it is there to forbid the event.
 */
export function takes(
  machine: AnyStateMachine,
  snapshot: AnyMachineSnapshot,
  event: AnyEventObject,
): boolean {
  return fits(machine.events, event.type)
    ? snapshot.can(event)
    : machine.getTransitionData(snapshot, event).length > 0
}

/** Throws unless the machine could take this fire in some state. */
export function checkEvent(
  module: Module,
  machine: AnyStateMachine,
  call: Call,
  type: string,
): void {
  const { name, data } = call
  if (!fits(machine.events, type) && !fits(eventNames(machine), type)) {
    throw unknownAction(name, fullNames(module, eventNames(machine)))
  }
  if (data !== undefined && !isPlainObject(data)) {
    throw new TideError(
      'bad-data',
      `The data of ${show(name)} becomes an event, so it must be a plain object, not ${show(data)}. Wrap it: { value }.`,
    )
  }
}

export function fireEvent(
  runtime: Runtime,
  module: Module,
  actor: AnyActorRef,
  call: Call,
  type: string,
): void {
  if (!isActive(actor)) return runtime.calls.cancel([call], 'refused')
  // `checkEvent` has seen that the data is an object or nothing.
  const event: AnyEventObject = { ...(call.data as object), type }
  sentEvents.set(event, { call, depth: runtime.nesting.depth })
  module.fires.set(call, undefined)
  call.cleanups.push(() => module.fires.delete(call))
  actor.send(event)
  // Unless the machine was busy and only queued the event, it is at rest now.
  if (module.fires.get(call) !== undefined) settleFires(runtime, module)
}
