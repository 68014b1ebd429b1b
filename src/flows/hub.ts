import type { ActorLogic, AnyActor, EventObject, Snapshot } from 'xstate'
import { indexDelayedEvents } from '../engine/scheduler'
import { ACTIVE, STOP, STOPPED } from '../engine/stopping'
import type { Module } from '../runtime/module'
import type { Runtime } from '../runtime/runtime'
import { createInstances } from './instances'
import type { KeyedSetup } from './instances'
import { HUB } from './service'

/**
 * The actor of a keyed flow: the parent of its instances, which end with it. They are not among its
 * `children`, which XState copies at each spawn.
 */
export function hubLogic(
  runtime: Runtime,
  module: Module,
  setup: KeyedSetup,
): ActorLogic<Snapshot<never>, EventObject> {
  let close: () => void
  const logic: ActorLogic<Snapshot<never>, EventObject> = {
    getInitialSnapshot(scope) {
      // Every reference in a running system is an Actor.
      indexDelayedEvents(runtime.root as AnyActor)
      const keyed = createInstances(runtime, module, setup, scope)
      module.keyed = keyed
      close = keyed.close
      return ACTIVE
    },
    transition(snapshot, event) {
      if (event.type !== STOP.type) return snapshot
      close()
      return STOPPED
    },
    getPersistedSnapshot: (snapshot) => snapshot,
  }
  return Object.assign(logic, { [HUB]: true })
}
