import type { AnyActor, AnyActorRef, AnyEventObject } from 'xstate'
import { childrenOf, lineage } from '../../engine/lineage'
import { isMachine } from '../../engine/logic'
import { isActive } from '../../engine/stopping'
import { defaultContexts } from './defaults'
import { activeNodes } from './requests'

/** An `after` timer that has not gone off, or whose event its machine has yet to take. */
interface Timer {
  /** Missing for one that began before the observer did. */
  ms?: number
  isDue?: boolean
}

/** `isSent`: the step is for an event from outside the actor system, such as a fire. */
type StepListener = (hasChanged: boolean, isSent: boolean) => void

/** Knows what no snapshot shows, from the inspection events of the store's actor system. */
export interface Observer {
  /** The children whose parent has taken the event of their end. */
  heard: WeakSet<object>
  /** By event type. One of a state that has been left may linger. */
  timersOf(actor: AnyActorRef): Map<string, Timer>
  /** Calls the listener after each step at or below the actor, with whether it changed anything. */
  watch(actor: AnyActor, listener: StepListener): void
  stop(): void
}

export function observe(root: AnyActorRef): Observer {
  const heard = new WeakSet<object>()
  const timers = new WeakMap<AnyActorRef, Map<string, Timer>>()
  const listeners = new WeakMap<AnyActorRef, StepListener>()
  const lastSnapshots = new WeakMap<AnyActorRef, unknown>()
  /** The actors whose timers are known. */
  const witnessed = new WeakSet<AnyActorRef>()
  const sent = new WeakSet<AnyEventObject>()
  const enders = new WeakMap<AnyEventObject, object>()

  function timersOf(actor: AnyActorRef): Map<string, Timer> {
    if (!timers.has(actor)) timers.set(actor, new Map())
    return timers.get(actor)!
  }

  function meet(actor: AnyActorRef): void {
    const snapshot = actor.getSnapshot()
    lastSnapshots.set(actor, snapshot)
    if (!defaultContexts.has(actor)) defaultContexts.set(actor, snapshot.context)
  }

  function meetAll(actor: AnyActorRef): void {
    meet(actor)
    if (!witnessed.has(actor)) assumeTimers(actor)
    witnessed.add(actor)
    if (!isActive(actor)) heard.add(actor)
    childrenOf(actor.getSnapshot()).forEach(meetAll)
  }

  function onStep(actor: AnyActorRef, event: AnyEventObject): void {
    const ender = enders.get(event)
    if (ender) heard.add(ender)
    const own = timers.get(actor)
    const hasFired = !!own?.get(event.type)?.isDue && own.delete(event.type)
    const listener = listeners.get(lineage(actor).find((one) => listeners.has(one))!)
    if (!listener) return
    const [last, snapshot] = [lastSnapshots.get(actor), actor.getSnapshot()]
    meet(actor)
    const { logic } = actor as AnyActor
    const isSaved = isMachine(logic) || !logic.start
    // A child's start and end are a part of its parent's step.
    const isOwnStep = listeners.has(actor) || (last && isSaved && isActive(actor))
    if (isOwnStep) listener(hasFired || snapshot !== last, sent.has(event))
  }

  /** XState does not show which timers are running, so those of an older actor are all taken to be. */
  function assumeTimers(actor: AnyActorRef): void {
    const snapshot = actor.getSnapshot()
    const nodes =
      isMachine((actor as AnyActor).logic) && isActive(actor)
        ? activeNodes(snapshot.machine, snapshot.value)
        : []
    const own = timersOf(actor)
    for (const { eventType } of nodes.flatMap(({ after }) => after)) {
      if (!own.has(eventType)) own.set(eventType, {})
    }
  }

  const { unsubscribe } = root.system.inspect((seen) => {
    // Every reference in a running system is an Actor.
    const actor = seen.actorRef as AnyActorRef
    if (seen.type === '@xstate.snapshot') onStep(actor, seen.event)
    else if (seen.type === '@xstate.actor') witnessed.add(actor)
    else if (seen.type === '@xstate.event') {
      const { event, sourceRef } = seen
      if (sourceRef && /^xstate\.(done|error)\.actor/.test(event.type)) enders.set(event, sourceRef)
      if (!sourceRef && listeners.has(actor)) sent.add(event)
      const timer = timers.get(actor)?.get(event.type)
      if (timer) timer.isDue = true
    } else if (seen.type === '@xstate.action' && seen.action.type === 'xstate.raise') {
      const { id, delay } = seen.action.params as { id?: string; delay?: number }
      if (id?.startsWith('xstate.after') && typeof delay === 'number') {
        timersOf(actor).set(id, { ms: delay })
      }
    }
  })

  return {
    heard,
    timersOf,
    watch(actor, listener) {
      listeners.set(actor, listener)
      meetAll(actor)
    },
    stop: unsubscribe,
  }
}
