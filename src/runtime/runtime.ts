import type { AnyActorLogic, AnyActorRef } from 'xstate'
import type { Middleware } from '../api/tide'
import type { Clock } from '../engine/clock'
import type { Report } from '../errors'
import type { Key } from '../state/path'
import type { LooseGet } from '../state/selectors'
import type { State } from '../state/state'
import type { Attempt, Call } from './call'
import type { RuntimeEvent } from './events'
import type { Module } from './module'
import type { Nesting, OpenCalls, Statuses } from './parts'
import type { Queries } from './queries'
import type { Topics } from './topics'

export interface FireOptions {
  /** The last argument of a user's `fire`, unchecked. */
  given?: unknown
  /** The attempt whose own `fire` this is. */
  by?: Attempt
  /** The instance to go to, or the key to show the call under until its policy names one. */
  key?: Key
  isShown?: boolean
  /** See `Call.isAimed`. */
  isAimed?: boolean
}

/** The inside of one store: what calls, policies, flows and modules share. */
export interface Runtime {
  /** The public store. */
  tide: object
  /** The tree that the store began with, and that a bare reset returns to. */
  first: unknown
  root: AnyActorRef
  clock: Clock
  stopped: boolean
  /** While a reset ends the old calls and machines. What they fire as they go is cancelled too. */
  isResetting?: boolean
  state: State<Attempt>
  /** Reads the present tree, also while readers are shown an earlier one. */
  get: LooseGet
  calls: OpenCalls
  statuses: Statuses
  nesting: Nesting
  modules: Map<string, Module>
  queries?: Queries
  topics: Topics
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

/** Where a store and its root actor keep the runtime. */
export const RUNTIME = Symbol.for('tide-machine.runtime')
