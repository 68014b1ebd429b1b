import type { ActorRef, AnyEventObject, EventObject, Snapshot } from 'xstate'
import type { Get, RemovePath, SetPath, Subscribe } from '../state/pathTypes'
import type { FlowMembers, KeyIfKeyed } from './instances'
import type { ActorOf, CheckedName, Fire, ModuleName, ResultOf, UnknownActions } from './names'
import type { KeyOf, QueryMembers } from './query'
import type { ActionStatus } from './status'

// The store and a handler's context name each other, so they share a file.
// Members that take a key are methods, whose parameters are compared both ways. That lets a store
// stand where `Tide<State>` is wanted, which takes any key.

/** What a store and a handler's context both offer. */
interface Access<State, Actions> {
  /** The value now: the whole tree, a path or a selector. */
  get: Get<State>
  /** Writes a value, or the result of an updater. With one argument, returns the setter. */
  set: SetPath<State>
  /** Deletes an entry. In a list, later items move up. */
  remove: RemovePath<State>
  /** Runs `fn` and returns its result. Subscribers are notified once, at the end. */
  batch: <Result>(fn: () => Result) => Result
  /** Runs `module.action`. Always returns a promise; never throws. */
  fire: Fire<Actions>
  /**
   * Logs out: cancels and mutes every call, clears statuses and undo history, restarts the machines,
   * and returns to the given or first state. A handler's own `reset` spares its call.
   */
  reset: (state?: State) => void
}

/** A store, as `createTide` returns it. Its methods are bound. */
export interface Tide<State = unknown, Actions = UnknownActions>
  extends Access<State, Actions>, QueryMembers<Actions>, FlowMembers<Actions> {
  /** Calls the listener whenever the value changes. Returns the unsubscribe function. */
  subscribe: Subscribe<State>
  /** Cancels the unfinished calls of an action, of one of its keys, or of the whole store. */
  cancel<Name extends string = never>(
    this: void,
    name?: CheckedName<Actions, Name>,
    key?: KeyOf<Actions, Name>,
  ): void
  /** How the calls of an action, or of one of its keys, are going. */
  status<Name extends string>(
    this: void,
    name: CheckedName<Actions, Name>,
    key?: KeyOf<Actions, Name>,
  ): ActionStatus<ResultOf<Actions, Name>>
  /** Resolves when no call is unfinished. */
  settled: () => Promise<void>
  /** Loads the module if need be, and resolves to its actor or to that of one instance. */
  load<Name extends ModuleName<Actions>>(
    this: void,
    module: Name,
    key?: KeyIfKeyed<Actions, Name>,
  ): Promise<ActorOf<Actions[Name]>>
  /** Adds or replaces modules. The state stays, and running handlers finish. */
  addActions: (modules: UnknownActions) => void
  /** Cancels the module's calls and starts its actor anew. For a keyed flow: one instance, or each. */
  restart<Name extends ModuleName<Actions>>(
    this: void,
    module: Name,
    key?: KeyIfKeyed<Actions, Name>,
  ): void
  /** Stops the actors. Running and later calls are cancelled; later writes do nothing. */
  stop: () => void
  /** The root XState actor. */
  actor: ActorRef<
    Snapshot<unknown> & {
      context: { state: State }
      children: Record<string, ActorOf<object> | undefined>
    },
    EventObject
  >
}

/**
 * A handler's second argument. Its `set` and `remove` do nothing once the call is cancelled or has
 * failed, and the calls made with its `fire` are cancelled with it.
 *
 * @example
 * export type Context = ActionContext<typeof state, typeof actions>
 */
export interface ActionContext<State = unknown, Actions = UnknownActions> extends Access<
  State,
  Actions
> {
  /** Aborts when the call is cancelled or fails. */
  readonly signal: AbortSignal
  /** The store itself, whose writes are never muted. */
  tide: Tide<State, Actions>
}

/** The context of a `fromHandler` service. `Event` is what it may send to its machine. */
export interface ServiceContext<
  State = unknown,
  Actions = UnknownActions,
  Event extends EventObject = AnyEventObject,
> extends ActionContext<State, Actions> {
  /** Sends the machine an event, such as progress. It is muted as `set` is. */
  sendBack: (event: Event) => void
}

/** The function behind an action. */
export type Handler<Data = unknown, Result = unknown, Context = ActionContext> = (
  data: Data,
  context: Context,
) => Result

/**
 * Wraps each invocation of a handler. `name` is like `'todo.load'`; `handlers` is the loaded module.
 *
 * @example
 * const log: Middleware = (handler, name) => (data, context) => {
 *   console.log(name, data)
 *   return handler(data, context)
 * }
 */
export type Middleware = (
  handler: Handler,
  name: string,
  handlers: Readonly<Record<string, unknown>>,
) => Handler
