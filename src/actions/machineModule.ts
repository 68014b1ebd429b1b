import type { AnyActorRef, AnyActorScope, AnyEventObject, AnyStateMachine } from 'xstate'
import { isCancelled, show, TideError } from '../errors'
import { isPlainObject } from '../state/entries'
import { cleanUpCrash, isActive } from './actors'
import type { Call } from './call'
import { unknownAction } from './handlerModule'
import { fullNames } from './module'
import type { Module } from './module'
import type { Runtime } from './runtime'

/** Marks the logic of a machine module, so that actors below it can find their store. */
export const HOST = Symbol.for('tide-machine.host')

const MAX_RESTARTS = 100

export interface Host {
  runtime: Runtime
  module: Module
}

/** Events on their way to a machine, with the depth of nesting that they were sent at. */
export const sentEvents = new WeakMap<object, { depth: number; call?: Call }>()

/** Resolves each fire that no service begun since its event holds up any more. */
function settleFires(runtime: Runtime, module: Module): void {
  const newest = newestService(module)
  for (const [call, since] of module.fires) {
    if (module.actor && since !== undefined && since >= newest) {
      runtime.calls.end(call, { status: 'success', value: module.actor.getSnapshot() })
    }
  }
}

/** As `settleFires`, once the actors now at work have all taken their events. */
export function settleFiresSoon(runtime: Runtime, module: Module): void {
  void Promise.resolve().then(() => settleFires(runtime, module))
}

/** The id of the machine's last begun service that is still running, or 0. */
export function newestService(module: Module): number {
  return [...module.services].pop()?.id ?? 0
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
  // Inheriting keeps all else that XState and inspectors read from a machine.
  return Object.assign(Object.create(machine), hosted)
}

function everTakes(machine: AnyStateMachine, type: string): boolean {
  return machine.events.some(
    (pattern: string) =>
      pattern === type ||
      (pattern.endsWith('*') &&
        !type.includes('*') &&
        !type.startsWith('xstate.') &&
        `${type}.`.startsWith(pattern.slice(0, -1))),
  )
}

export function eventNames(machine: AnyStateMachine): string[] {
  return machine.events.filter((type: string) => !type.startsWith('xstate.'))
}

/** Throws unless the machine could take this fire in some state. */
export function checkEvent(
  module: Module,
  machine: AnyStateMachine,
  call: Call,
  type: string,
): void {
  const { name, data } = call
  if (!everTakes(machine, type)) throw unknownAction(name, fullNames(module, eventNames(machine)))
  if (data !== undefined && !isPlainObject(data)) {
    throw new TideError(
      'bad-data',
      `The data of ${show(name)} becomes an event, so it must be a plain object, not ${show(data)}. Wrap it: { value }.`,
    )
  }
}

export function fireEvent(
  runtime: Runtime,
  module: Module,
  actor: AnyActorRef,
  call: Call,
  type: string,
): void {
  if (!isActive(actor)) return runtime.calls.cancel([call], 'refused')
  // `checkEvent` has seen that the data is an object or nothing.
  const event: AnyEventObject = { ...(call.data as object), type }
  sentEvents.set(event, { call, depth: runtime.nesting.depth })
  module.fires.set(call, undefined)
  call.cleanups.push(() => module.fires.delete(call))
  actor.send(event)
  // Unless the machine was busy and only queued the event, it is at rest now.
  if (module.fires.get(call) !== undefined) settleFires(runtime, module)
}
