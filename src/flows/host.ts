import type { AnyActorScope, AnyStateMachine } from 'xstate'
import { cleanUpCrash } from '../engine/crash'
import { wrapMachine } from '../engine/logic'
import { isCancelled, show, TideError } from '../errors'
import type { Module } from '../runtime/module'
import type { Runtime } from '../runtime/runtime'
import { newestService, sentEvents, settleFiresSoon } from './fires'

/** Marks the logic of a machine module, so that actors below it can find their store. */
export const HOST = Symbol.for('tide-machine.host')

const MAX_RESTARTS = 100

export interface Host {
  runtime: Runtime
  module: Module
}

/** The user's machine, with the store told when a fire's turn comes and how the machine ends. */
export function hostMachine(
  runtime: Runtime,
  module: Module,
  machine: AnyStateMachine,
): AnyStateMachine {
  const { calls, nesting } = runtime

  function observe(scope: AnyActorScope): void {
    const isCurrent = (): boolean => module.actor === scope.self
    scope.self.subscribe({
      complete() {
        if (!isCurrent()) return
        const untaken = [...module.fires].filter(([, since]) => since === undefined)
        calls.cancel(
          untaken.map(([call]) => call),
          'refused',
        )
      },
      error(error) {
        const waiting = isCurrent() ? [...module.fires.keys(), ...module.waiting] : []
        cleanUpCrash(machine, scope)
        // `onError` has heard of the loop and is what keeps it going.
        if (module.restarts > MAX_RESTARTS + 1) return calls.cancel(waiting, 'refused')
        waiting.forEach((call) => calls.fail(call, error))
        if (!waiting.length && !isCancelled(error)) runtime.report(error)
      },
    })
  }

  const hosted: Pick<AnyStateMachine, 'getInitialSnapshot' | 'transition'> & { [HOST]: Host } = {
    [HOST]: { runtime, module },
    getInitialSnapshot(scope, input) {
      const { resume } = module
      module.resume = undefined
      observe(scope)
      if (module.restarts > MAX_RESTARTS) {
        throw new TideError(
          'loop',
          `Starting ${show(module.name)} has restarted it 100 times. End the cycle.`,
        )
      }
      return resume?.(machine, scope) ?? machine.getInitialSnapshot(scope, input)
    },
    transition(snapshot, event, scope) {
      const sent = sentEvents.get(event)
      if (!sent) return machine.transition(snapshot, event, scope)
      sentEvents.delete(event)
      const { call, depth } = sent
      if (call) {
        if (!call.outcome && !snapshot.can(event)) calls.cancel([call], 'refused')
        if (call.outcome) return snapshot
        module.fires.set(call, newestService(module))
        settleFiresSoon(runtime, module)
      }
      return nesting.at(depth, () => machine.transition(snapshot, event, scope))
    },
  }
  return wrapMachine(machine, hosted)
}
