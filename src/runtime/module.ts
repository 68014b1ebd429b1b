import type { AnyActorRef, AnyActorScope, AnyMachineSnapshot, AnyStateMachine } from 'xstate'
import type { Call } from './call'

/** One entry of a store's `actions`. It stays the same object when it is loaded or replaced. */
export interface Module {
  name: string
  /** The object of handlers or the machine, once it is loaded. */
  content?: object
  /** Gives a promise of the content, until that is loaded. */
  fetch?: () => unknown
  /** The actor of the loading chart, from first use until the import has resolved. */
  loader?: AnyActorRef
  /** Why the last import failed, until the next one begins. */
  failure?: Error
  /** Missing while the module is not loaded, and for the moment of a restart. */
  actor?: AnyActorRef
  /** The actor that is being replaced. Kept here so that a restart within a restart stops it first. */
  leaving?: AnyActorRef
  /** The store has been asked for an actor, and is too busy to make it yet. */
  isSpawning?: boolean
  /** How often in a row it was started while the store was busy, as when its start restarts it. */
  restarts: number
  /** Calls that wait for the actor, in order. */
  waiting: Set<Call>
  /** A machine's unfinished fires. Each has the id of the last service begun before its event was taken. */
  fires: Map<Call, number | undefined>
  /** A machine's running `fromHandler` services. */
  services: Set<Call>
  /** Used once, by the machine's next actor: gives the snapshot to start from. */
  resume?: (machine: AnyStateMachine, scope: AnyActorScope) => AnyMachineSnapshot | undefined
}

export function createModule(name: string): Module {
  return { name, restarts: 0, waiting: new Set(), fires: new Map(), services: new Set() }
}

/** The names by which these actions of the module are fired. */
export function fullNames({ name }: Module, actions: string[]): string[] {
  return actions.map((action) => `${name}.${action}`)
}
