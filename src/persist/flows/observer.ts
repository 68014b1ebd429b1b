import type { AnyActor, AnyActorRef, AnyEventObject } from 'xstate'
import { followDelays } from '../../engine/delays'
import { childrenOf, lineage } from '../../engine/lineage'
import { isMachine } from '../../engine/logic'
import { isActive } from '../../engine/stopping'

/** `isSent`: the step is for an event from outside the actor system, such as a fire. */
type StepListener = (hasChanged: boolean, isSent: boolean) => void

/** Knows what no snapshot shows, from the inspection events of the store's actor system. */
export interface Observer {
  /** The children whose parent has taken the event of their end. */
  heard: WeakSet<object>
  /** Calls the listener after each step at or below the actor, with whether it changed anything. */
  watch(actor: AnyActor, listener: StepListener): void
  stop(): void
}

export function observe({ system }: AnyActorRef): Observer {
  const delays = followDelays(system)
  const heard = new WeakSet<object>()
  const listeners = new WeakMap<AnyActorRef, StepListener>()
  const lastSeen = new WeakMap<AnyActorRef, unknown[]>()
  const sent = new WeakSet<AnyEventObject>()
  const enders = new WeakMap<AnyEventObject, object>()

  const stateOf = (actor: AnyActorRef): unknown[] => [actor.getSnapshot(), delays.of(actor)]

  function meet(actor: AnyActorRef): void {
    lastSeen.set(actor, stateOf(actor))
    if (!isActive(actor)) heard.add(actor)
    childrenOf(actor.getSnapshot()).forEach(meet)
  }

  function onStep(actor: AnyActorRef, event: AnyEventObject): void {
    const ender = enders.get(event)
    if (ender) heard.add(ender)
    const listener = listeners.get(lineage(actor).find((one) => listeners.has(one))!)
    if (!listener) return
    const [last, now] = [lastSeen.get(actor), stateOf(actor)]
    lastSeen.set(actor, now)
    const { logic } = actor as AnyActor
    const isSaved = isMachine(logic) || !logic.start
    if (delays.elapsed.has(event)) listener(true, false)
    // A child's start and end are a part of its parent's step.
    else if (listeners.has(actor) || (last && isSaved && isActive(actor))) {
      listener(
        now.some((part, index) => part !== last![index]),
        sent.has(event),
      )
    }
  }

  const { unsubscribe } = system.inspect((seen) => {
    // Every reference in a running system is an Actor.
    const actor = seen.actorRef as AnyActorRef
    if (seen.type === '@xstate.snapshot') onStep(actor, seen.event)
    else if (seen.type === '@xstate.event') {
      const { event, sourceRef } = seen
      if (sourceRef && /^xstate\.(done|error)\.actor/.test(event.type)) enders.set(event, sourceRef)
      if (!sourceRef && listeners.has(actor)) sent.add(event)
    }
  })

  return {
    heard,
    watch(actor, listener) {
      listeners.set(actor, listener)
      meet(actor)
    },
    stop: unsubscribe,
  }
}
