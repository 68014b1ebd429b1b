import type { AnyActorRef, AnyEventObject } from 'xstate'

/** The event of an `after`, or of a `raise` or `sendTo` with a delay. */
export interface Delayed {
  to: AnyActorRef
  event: AnyEventObject
  ms: number
  /** What cancels it. That of an `after` is the type of its event. */
  id?: string
}

export interface Delays {
  /** The actor's delayed events that their targets have yet to take. A new list after each change. */
  of(source: AnyActorRef): readonly Delayed[] | undefined
  /** The events whose delay has passed. */
  elapsed: WeakSet<AnyEventObject>
}

type System = AnyActorRef['system']

const followed = new WeakMap<System, Delays>()

/** Follows a system's delayed events for the rest of its life, also those that are under way. */
export function followDelays(system: System): Delays {
  if (followed.has(system)) return followed.get(system)!
  const { scheduler } = system
  const { schedule, cancel, cancelAll } = scheduler
  const lists = new WeakMap<AnyActorRef, Delayed[]>()
  const elapsed = new WeakSet<AnyEventObject>()
  const onTaken = new WeakMap<AnyEventObject, () => void>()

  const note: typeof schedule = (source, to, event, ms, id) =>
    lists.set(source, [...(lists.get(source) ?? []), { to, event, ms, id }])

  function drop(source: AnyActorRef, isOver: (one: Delayed) => boolean): void {
    const list = lists.get(source)
    if (list?.some(isOver))
      lists.set(
        source,
        list.filter((one) => !isOver(one)),
      )
  }

  // Starting a system hands each of its delayed events to `schedule` again, which is the only way
  // to see them. Their timers run on, but `cancelAll` no longer knows of them.
  scheduler.schedule = note
  system.start()

  scheduler.schedule = (...delayed) => {
    note(...delayed)
    schedule(...delayed)
  }
  scheduler.cancel = (source, id) => {
    drop(source, (one) => one.id === id)
    cancel(source, id)
  }
  scheduler.cancelAll = (source) => {
    lists.get(source)?.forEach(({ id }) => id && cancel(source, id))
    lists.delete(source)
    cancelAll(source)
  }

  system.inspect((seen) => {
    if (seen.type === '@xstate.snapshot') {
      onTaken.get(seen.event)?.()
      onTaken.delete(seen.event)
    } else if (seen.type === '@xstate.event') {
      // Every reference in a running system is an Actor.
      const source = seen.sourceRef as AnyActorRef
      const due = lists
        .get(source)
        ?.find(({ to, event }) => to === seen.actorRef && event === seen.event)
      if (!due) return
      elapsed.add(due.event)
      onTaken.set(due.event, () => drop(source, (one) => one === due))
    }
  })

  const delays: Delays = { of: (source) => lists.get(source), elapsed }
  followed.set(system, delays)
  return delays
}
