import type { Call } from '../runtime/call'
import type { EventOf } from '../runtime/events'
import type { Instance, InstanceReader, Keyed, Module } from '../runtime/module'

/** One fire, or one `fromHandler` service. */
export interface CallView extends Readonly<
  Pick<
    Call,
    'id' | 'name' | 'data' | 'key' | 'isService' | 'isQuery' | 'actor' | 'outcome' | 'promise'
  >
> {
  /** The call that fired this one, until this one has ended. */
  readonly parent?: CallView
  /** The latest run of its handler. */
  readonly attempt?: AttemptView
}

/** One run of a call's handler: the author of that run's writes. */
export interface AttemptView {
  readonly call: CallView
  /** From 1. */
  readonly number: number
  /** Set once it may no longer write. */
  readonly aborted?: { readonly reason: unknown }
}

/** One entry of a store's `actions`. It stays the same object when it is loaded or replaced. */
export interface ModuleView extends Readonly<
  Pick<Module, 'name' | 'content' | 'loader' | 'failure' | 'actor'>
> {
  /** The calls that wait for it to load. */
  readonly waiting: ReadonlySet<CallView>
  /** Set for a keyed flow, for as long as `actor` is the hub above its instances. */
  readonly keyed?: InstanceReader & Pick<Keyed, 'freeze'>
}

/** One instance of a keyed flow. It stays the same object until it is dismissed, and then has no actor. */
export type InstanceView = Readonly<Pick<Instance, 'name' | 'key' | 'input' | 'actor'>>

/** What happens in a store, in order. */
export type StoreEvent = EventOf<CallView, AttemptView, ModuleView, InstanceView>

export type { Outcome } from '../runtime/call'
export type { InstanceReader } from '../runtime/module'
