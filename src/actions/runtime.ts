import type { ActorOptions, AnyActorLogic, AnyActorRef } from 'xstate'
import type { Report } from '../errors'
import type { Key } from '../state/path'
import type { LooseGet } from '../state/selectors'
import type { State, Write } from '../state/state'
import type { Attempt, Call } from './call'
import type { Calls } from './calls'
import type { Middleware } from './tide'
import type { Module } from './module'
import type { Nesting } from './nesting'
import type { Statuses } from './statuses'

export type Clock = NonNullable<ActorOptions<AnyActorLogic>['clock']>

/** What happens in a store, in order. Sent before subscribers run. */
export type RuntimeEvent =
  | Write<Attempt>
  /** A call begins, or has ended and its writes are final. */
  | { type: 'call' | 'end'; call: Call }
  /** The handler is about to run. */
  | { type: 'attempt'; call: Call; attempt: Attempt }
  /** A call with a policy has entered a state of its chart in which it waits. */
  | { type: 'wait'; call: Call; why: 'debouncing' | 'queued' | 'joined' | 'backingOff' }
  /** A module was added, or its actor or the state of its loading has changed. */
  | { type: 'module'; module: Module }
  /** `reset` follows the reset's write and precedes the machines' new start. */
  | { type: 'reset' | 'rewind' | 'resume' | 'stop' }

export interface FireOptions {
  /** The last argument of a user's `fire`, unchecked. */
  given?: unknown
  /** The attempt whose own `fire` this is. */
  by?: Attempt
  /** The key to show the call under until its policy names one. */
  key?: Key
  isShown?: boolean
}

/** The inside of one store: all that calls, modules and the add-on entries may use. */
export interface Runtime {
  /** The public store. */
  tide: object
  root: AnyActorRef
  clock: Clock
  stopped: boolean
  /** While a reset ends the old calls and machines. What they fire as they go is cancelled too. */
  isResetting?: boolean
  state: State<Attempt>
  /** Reads the present tree, also while readers are shown an earlier one. */
  get: LooseGet
  calls: Calls
  statuses: Statuses
  nesting: Nesting
  modules: Map<string, Module>
  middleware: Middleware[]
  report: Report
  emit(event: RuntimeEvent): void
  /** Returns the function that ends it. A listener must not write, except on `end` and `reset`. */
  listen(listener: (event: RuntimeEvent) => void): () => void
  /** Makes a child of the store. `adopt` gets it before it starts, later if the store is busy. */
  spawn(
    id: string,
    logic: AnyActorLogic,
    adopt: (child: AnyActorRef) => void,
    input?: unknown,
  ): void
  /** Stops a child of the store. */
  dismiss(child: AnyActorRef): void
  fire(name: string, data?: unknown, options?: FireOptions): Call
  /** `spare` is the call whose own `reset` this is. */
  reset(state: unknown, spare?: Call): void
}
