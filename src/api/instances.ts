import type { AnyEventObject, AnyStateMachine, EmittedFrom, InputFrom } from 'xstate'
import type { Key } from '../state/path'
import type { ActorOf, Content, KeyOfFlow, ModuleName, SameKey } from './names'

// As in names.ts, checking a name looks at that one module.

type KeyIn<Actions, Name> = KeyOfFlow<Actions[Name & keyof Actions]>

/** What names an instance of that module. `never` if it is not keyed. */
export type InstanceKey<Actions, Name> = string extends keyof Actions
  ? Key
  : SameKey<KeyIn<Actions, Name>>

/** Other modules ignore a key, as in `names.forEach(tide.restart)`. */
export type KeyIfKeyed<Actions, Name> = [InstanceKey<Actions, Name>] extends [never]
  ? unknown
  : InstanceKey<Actions, Name>

type KeyedName<Actions, Name> = Name extends unknown
  ? [InstanceKey<Actions, Name>] extends [never]
    ? 'the name of a keyed flow'
    : Name
  : never

type InputOf<Actions, Name> = string extends keyof Actions
  ? unknown
  : InputFrom<Content<Actions[Name & keyof Actions]>>

type EmittedBy<Source> =
  Content<Source> extends infer Machine extends AnyStateMachine ? EmittedFrom<Machine> : never

type Matching<Event, Type> = Event extends { type: infer Own }
  ? Type extends Own | '*'
    ? Event
    : never
  : never

/** The event that `module.type` stands for. */
type Emitted<Actions, Name> = string extends Name | keyof Actions
  ? AnyEventObject
  : Name extends `${infer Module extends ModuleName<Actions>}.${infer Type}`
    ? Matching<EmittedBy<Actions[Module]>, Type>
    : never

type EmitterKey<Actions, Name> = string extends Name | keyof Actions
  ? Key | undefined
  : Name extends `${infer Module}.${string}`
    ? [KeyIn<Actions, Module>] extends [never]
      ? undefined
      : KeyIn<Actions, Module>
    : never

/** `Name` if a machine emits it; otherwise the names that come close, which `Name` does not fit. */
type EmittedName<Actions, Name> = Name extends unknown
  ? [Emitted<Actions, Name>] extends [never]
    ? Name extends `${infer Module extends ModuleName<Actions>}.${string}`
      ? `${Module}.${EmittedBy<Actions[Module]>['type']}`
      : `${ModuleName<Actions>}.`
    : Name
  : never

/** What a store offers for its flows' instances and events. */
export interface FlowMembers<Actions> {
  /** Starts the instance of a keyed flow that this input names, unless it is there. Gives its actor. */
  spawn<Name extends ModuleName<Actions>>(
    this: void,
    module: KeyedName<Actions, Name>,
    input: InputOf<Actions, Name>,
  ): Promise<ActorOf<Actions[Name]>>
  /** Stops an instance, cancels its fires and services, and forgets it. An unknown key is no error. */
  dismiss<Name extends ModuleName<Actions>>(
    this: void,
    module: KeyedName<Actions, Name>,
    key: InstanceKey<Actions, Name>,
  ): void
  /** Listens to what a machine emits, as `module.type` or `module.*`. Returns the function that ends it. */
  on: <Name extends string>(
    name: EmittedName<Actions, Name>,
    listener: (event: Emitted<Actions, Name>, key: EmitterKey<Actions, Name>) => void,
  ) => () => void
}
