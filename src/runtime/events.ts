import type { Write } from '../state/state'
import type { Attempt, Call } from './call'
import type { Instance, Module } from './module'
import type { QueryEvent } from './queries'

/** What happens in a store, in order. Sent before subscribers run. The seam fills in its views. */
export type EventOf<AnyCall, AnyAttempt, AnyModule, AnyInstance> =
  | Write<AnyAttempt>
  /** A call begins, or has ended and its writes are final. */
  | { type: 'call' | 'end'; call: AnyCall }
  /** The handler is about to run. */
  | { type: 'attempt'; call: AnyCall; attempt: AnyAttempt }
  /** A call with a policy has entered a state of its chart in which it waits. */
  | { type: 'wait'; call: AnyCall; why: 'debouncing' | 'queued' | 'joined' | 'backingOff' }
  /** A module was added, or its actor or the state of its loading has changed. */
  | { type: 'module'; module: AnyModule }
  /** An instance has a new actor, which has started. */
  | { type: 'instance'; module: AnyModule; instance: AnyInstance }
  /**
   * A key was dismissed, also one without an instance. `isAll`: each of the module's is, because of a
   * reset or because the module is replaced.
   */
  | { type: 'dismiss'; module: AnyModule; key: string; instance?: AnyInstance; isAll?: true }
  | QueryEvent<AnyCall>
  /** `reset` follows the reset's write and precedes the machines' new start. `isBare`: no state was given. */
  | { type: 'reset'; isBare: boolean }
  | { type: 'rewind' | 'resume' | 'stop' }

export type RuntimeEvent = EventOf<Call, Attempt, Module, Instance>
