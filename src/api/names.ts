import type {
  ActorRef,
  ActorRefFrom,
  AnyStateMachine,
  EventFromLogic,
  EventObject,
  Snapshot,
  SnapshotFrom,
} from 'xstate'
import type { Key } from '../state/path'
import type { Flow, KeyedFlow } from './flow'
import type { ArgsForEach } from './unions'

// A handler's type mentions `Context`, which mentions every module. So checking one name looks only
// at that module's keys and that one handler: anything more would make inference run in a circle.

/** Stands for the modules of a store whose modules are not known: any name, `unknown` results. */
export type UnknownActions = Readonly<Record<string, object>>

type Unpacked<Loaded> = Loaded extends { default: infer Default extends object }
  ? Default extends (...args: never[]) => void
    ? Loaded
    : Default
  : Loaded

type Built<Value> = Value extends Flow<infer Machine> ? Machine : Value

/** An entry of `actions`, or what its import gives. */
export type Imported<Source> = Source extends () => infer Loading
  ? Awaited<Loading>
  : Source extends PromiseLike<infer Value>
    ? Value
    : Source

type Loaded<Source> = Unpacked<Imported<Source>>

/** The handlers or the machine behind an entry of `actions`. */
export type Content<Source> = Built<Loaded<Source>>

/** The type of a keyed flow's keys, and `never` for any other entry of `actions`. */
export type KeyOfFlow<Source> = KeyIn<Loaded<Source>>

type KeyIn<Value> = Value extends KeyedFlow<unknown, infer FlowKey> ? FlowKey : never

/** `5` and `'5'` are the same key. Keys that are a few fixed words stay those words. */
export type SameKey<FlowKey> = FlowKey extends unknown
  ? string extends FlowKey
    ? Key
    : number extends FlowKey
      ? Key
      : FlowKey | `${FlowKey & number}`
  : never

type IsMachine<Module> = 'getInitialSnapshot' | 'root' extends keyof Module ? true : false
type EventOf<Module> = Module extends AnyStateMachine ? EventFromLogic<Module> : never

type NamesIn<Module> =
  IsMachine<Module> extends true ? EventOf<Module>['type'] : keyof Module & string

export type ModuleName<Actions> = keyof Actions & string

type FunctionNamesIn<Module> =
  IsMachine<Module> extends true
    ? NamesIn<Module>
    : {
        [Name in NamesIn<Module> & keyof Module]: Module[Name] extends (...args: never[]) => void
          ? Name
          : never
      }[NamesIn<Module> & keyof Module]

/** Every name that can be fired: `'todo.load' | 'checkout.pay' | …`. */
export type ActionName<Actions> = string extends keyof Actions
  ? string
  : {
      [Name in ModuleName<Actions>]: `${Name}.${FunctionNamesIn<Content<Actions[Name]>> & string}`
    }[ModuleName<Actions>]

/** What `fire` takes after the name, and resolves to. */
interface Signature<Args extends unknown[], Result> {
  args: Args
  result: Result
}

type Payload<Event, Type> = Event extends { type: infer Own }
  ? Type extends Own
    ? { [Field in keyof Event as Exclude<Field, 'type'>]: Event[Field] }
    : never
  : never

type EventArgs<Data> = [keyof Data] extends [never]
  ? [data?: Record<string, never>]
  : Record<never, never> extends Data
    ? [data?: Data]
    : [data: Data]

type HandlerArgs<Params extends unknown[]> = Params extends []
  ? [data?: undefined]
  : unknown extends Params[0]
    ? [data?: unknown]
    : undefined extends Params[0]
      ? [data?: Params[0]]
      : [data: Params[0]]

type NotAny<Value> = 0 extends 1 & Value ? unknown : Value

type SignatureIn<Module, Name> =
  Name extends NamesIn<Module>
    ? IsMachine<Module> extends true
      ? Signature<EventArgs<Payload<EventOf<Module>, Name>>, SnapshotFrom<Module>>
      : Module[Name & keyof Module] extends (...args: infer Params) => infer Result
        ? Signature<HandlerArgs<Params>, NotAny<Awaited<Result>>>
        : never
    : never

type Unchecked = Signature<[data?: unknown], unknown>

type SignatureOf<Actions, Name> =
  Name extends `${infer Module extends ModuleName<Actions>}.${infer Action}`
    ? SignatureIn<Content<Actions[Module]>, Action>
    : never

type Hint<Actions, Name> = Name extends `${infer Module extends ModuleName<Actions>}.${string}`
  ? `${Module}.${FunctionNamesIn<Content<Actions[Module]>> & string}`
  : `${ModuleName<Actions>}.`

// Before it knows a name, the compiler tries `string`. The next two answer that at once: given no
// answer, it would try every module.

type Lookup<Actions, Name> = Name extends unknown
  ? string extends Name | keyof Actions
    ? Unchecked
    : [SignatureOf<Actions, Name>] extends [never]
      ? Unchecked
      : SignatureOf<Actions, Name>
  : never

/** `Name` if it can be fired; otherwise the names that come close, which `Name` does not fit. */
export type CheckedName<Actions, Name> = Name extends unknown
  ? string extends keyof Actions
    ? Name
    : string extends Name
      ? `${ModuleName<Actions>}.`
      : [SignatureOf<Actions, Name>] extends [never]
        ? Hint<Actions, Name>
        : Name
  : never

export type ArgsOf<Actions, Name> = Lookup<Actions, Name>['args']

/** What firing that name resolves to. */
export type ResultOf<Actions, Name> = Lookup<Actions, Name>['result']

/** The actor of a module. */
export type ActorOf<Source> =
  Content<Source> extends infer Machine extends AnyStateMachine ? ActorRefFrom<Machine> : PlainActor

type PlainActor = ActorRef<Snapshot<unknown>, EventObject>

type KeyOfName<Actions, Name> = string extends Name | keyof Actions
  ? never
  : Name extends `${infer Module extends ModuleName<Actions>}.${string}`
    ? SameKey<KeyOfFlow<Actions[Module]>>
    : never

type FireArgs<Actions, Name> = [KeyOfName<Actions, Name>] extends [never]
  ? [
      ...ArgsOf<Actions, Name>,
      options?: string extends keyof Actions
        ? { signal?: AbortSignal; key?: Key }
        : { signal?: AbortSignal },
    ]
  : [
      data: ArgsOf<Actions, Name>[0],
      options: { key: KeyOfName<Actions, Name>; signal?: AbortSignal },
    ]

/** Runs `module.action`. Always returns a promise; never throws. */
export interface Fire<Actions> {
  <Name extends string, Given extends FireArgs<Actions, Name> = FireArgs<Actions, Name>>(
    name: CheckedName<Actions, Name>,
    ...args: ArgsForEach<FireArgs<Actions, Name>, Given>
  ): Promise<ResultOf<Actions, Name>>
}
