import type { AnyActorRef, AnyActorScope, AnyMachineSnapshot, AnyStateMachine } from 'xstate'
import type { Key } from '../state/path'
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
  /** Gives what its start must wait for once it is imported, if anything. */
  hold?(content: object): Promise<void> | undefined
  /** Hears of each restart, also of one that finds no actor yet. */
  onRestart?(key?: Key): void
  /** The last of its machine's actors that has taken an event. */
  moved?: AnyActorRef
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
  /** Used once, by the machine's next actor. */
  resume?: Resume
  /** A keyed flow's instances, for as long as `actor` is their hub. */
  keyed?: Keyed
  /** Set for an instance. */
  key?: Key
}

/** Gives the snapshot that a machine's next actor starts from, or `undefined` for its first. */
export type Resume = (
  machine: AnyStateMachine,
  scope: AnyActorScope,
  input: unknown,
) => AnyMachineSnapshot | undefined

/** One instance of a keyed flow. To its machine, fires and services it is a module of its own. */
export interface Instance extends Module {
  module: Module
  /** As the flow's `key` returned it. */
  key: Key
  /** The key as text. */
  id: string
  input: unknown
  /** By action that was fired at it: ends the watch that has the store remember this key's status. */
  statusWatches?: Map<string, () => void>
}

/** What hooks read of a keyed flow. */
export interface InstanceReader {
  /** Gives the keys, oldest first. A new function whenever they change, and missing while there are none. */
  readonly keys?: () => readonly Key[]
  /** That instance's snapshot. */
  read(key: Key | undefined): unknown
}

/** The instances of a keyed flow. Its code comes with `flow`, so that other apps do not bundle it. */
export interface Keyed extends InstanceReader {
  keys?: () => readonly Key[]
  /** By `id`, oldest first. */
  instances: ReadonlyMap<string, Instance>
  /** Among them is each instance whose fire is being taken. Whoever reads it removes the others. */
  stirred: Set<Instance>
  /** The instances as they are now, for good. */
  freeze(): InstanceReader
  /** Serves a fire or a spawn. */
  take(call: Call, action: string): void
  /** Throws `refused` if there is no such instance. */
  actorOf(key: Key): AnyActorRef
  resume(input: unknown, resume: Resume | undefined): Instance
  restart(key?: Key): void
  dismiss(key: Key): void
  /** Forgets all instances, because the hub is to be replaced. They stop when it does. */
  leave(): void
}

/** A spawn is a call of this action, so that it waits for its module in order with the fires. */
export const SPAWN = '(spawn)'

export function instanceIn(module: Module): Instance | undefined {
  return 'module' in module ? (module as Instance) : undefined
}

/** Makes the call wait for the actor. */
export function hold(module: Module, call: Call): void {
  module.waiting.add(call)
  call.cleanups.push(() => module.waiting.delete(call))
}

export function createModule(name: string): Module {
  return { name, restarts: 0, waiting: new Set(), fires: new Map(), services: new Set() }
}

/** The names by which these actions of the module are fired. */
export function fullNames({ name }: Module, actions: string[]): string[] {
  return actions.map((action) => `${name}.${action}`)
}

export function isKey(value: unknown): value is Key {
  return typeof value === 'string' || typeof value === 'number'
}
