import type { AnyActorLogic, AnyActorScope, AnyStateMachine } from 'xstate'
import { cleanUpCrash } from '../engine/crash'
import { wrapMachine } from '../engine/logic'
import { isCancelled, show, TideError } from '../errors'
import type { Module } from '../runtime/module'
import type { Runtime } from '../runtime/runtime'
import { flowTopic } from '../runtime/topics'
import { explainCrash } from './crashes'
import { takes } from './events'
import { newestService, sentEvents, settleFiresSoon } from './fires'

/** Marks the logic of a machine module, so that actors below it can find their store. */
export const HOST = Symbol.for('tide-machine.host')

/** Where a machine from `flow` carries the way to run it with its options. */
export const HOSTING = Symbol.for('tide-machine.hosting')

export interface Hosting {
  isKeyed?: boolean
  logic(runtime: Runtime, module: Module): AnyActorLogic
}

export function hostingOf(content: object | undefined): Hosting | undefined {
  return (content as { [HOSTING]?: Hosting } | undefined)?.[HOSTING]
}

const MAX_RESTARTS = 100

export interface Host {
  runtime: Runtime
  /** The module, or one instance of it. */
  module: Module
}

/** The user's machine, with the store told when a fire's turn comes and how the machine ends. */
export function hostMachine(
  runtime: Runtime,
  module: Module,
  machine: AnyStateMachine,
  inputOf?: () => unknown,
): AnyStateMachine {
  const { calls, nesting, topics } = runtime
  const { name, key } = module
  const topic = flowTopic(name, key)
  let lacksInput = !inputOf

  function observe(scope: AnyActorScope): void {
    const isCurrent = (): boolean => module.actor === scope.self
    scope.self.on('*', (event) => {
      for (const type of [event.type, '*']) topics.tell(`${name}.${type}`, event, key)
    })
    scope.self.subscribe({
      next() {
        lacksInput = false
        topics.tell(topic)
      },
      complete() {
        if (!isCurrent()) return
        const untaken = [...module.fires].filter(([, since]) => since === undefined)
        calls.cancel(
          untaken.map(([call]) => call),
          'refused',
        )
      },
      error(thrown) {
        const error = explainCrash(name, machine, thrown, lacksInput)
        const waiting = isCurrent() ? [...module.fires.keys(), ...module.waiting] : []
        cleanUpCrash(machine, scope)
        topics.tell(topic)
        // `onError` has heard of the loop and is what keeps it going.
        if (module.restarts > MAX_RESTARTS + 1) return calls.cancel(waiting, 'refused')
        waiting.forEach((call) => calls.fail(call, error))
        if (!waiting.length && !isCancelled(error)) runtime.report(error)
      },
    })
  }

  const hosted: Pick<AnyStateMachine, 'getInitialSnapshot' | 'transition'> & { [HOST]: Host } = {
    [HOST]: { runtime, module },
    getInitialSnapshot(scope) {
      const { resume } = module
      module.resume = undefined
      observe(scope)
      if (module.restarts > MAX_RESTARTS) {
        throw new TideError(
          'loop',
          `Starting ${show(name)} has restarted it 100 times. End the cycle.`,
        )
      }
      const input = inputOf?.()
      return resume?.(machine, scope, input) ?? machine.getInitialSnapshot(scope, input)
    },
    transition(snapshot, event, scope) {
      module.moved = scope.self
      const sent = sentEvents.get(event)
      if (!sent) return machine.transition(snapshot, event, scope)
      sentEvents.delete(event)
      const { call, depth } = sent
      const isTaken = !call || call.outcome || takes(machine, snapshot, event)
      if (call) {
        if (call.outcome) return snapshot
        module.fires.set(call, newestService(module))
        settleFiresSoon(runtime, module)
      }
      // Also if no transition takes it: after any event, XState checks the `always` guards.
      const next = nesting.at(depth, () => machine.transition(snapshot, event, scope))
      if (!isTaken && next === snapshot) calls.cancel([call], 'refused')
      return next
    },
  }
  return wrapMachine(machine, hosted)
}
