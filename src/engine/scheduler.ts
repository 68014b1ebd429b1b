import type { AnyActor, AnyActorRef } from 'xstate'

const indexed = new WeakSet<object>()

/**
 * XState looks through all of a system's delayed events whenever an actor stops. From this call on,
 * the system of `root` looks only at that actor's own. The clock of `root` must be the store's to change.
 */
export function indexDelayedEvents(root: AnyActor): void {
  const { system, clock } = root
  if (indexed.has(system)) return
  indexed.add(system)
  const { scheduler } = system
  const { schedule, cancel } = scheduler
  const { setTimeout } = clock
  const idsBySource = new WeakMap<AnyActorRef, Set<string>>()
  let lastId = 0
  // Only the timer knows when an event has been sent, and `schedule` starts it before it returns.
  let onElapse: (() => void) | undefined

  function note(source: AnyActorRef, id: string): Set<string> {
    const ids = idsBySource.get(source) ?? new Set()
    idsBySource.set(source, ids)
    return ids.add(id)
  }

  for (const { source, id } of Object.values(system.getSnapshot()._scheduledEvents))
    note(source, id)

  clock.setTimeout = (run, ms) => {
    const forget = onElapse
    onElapse = undefined
    return setTimeout(() => {
      forget?.()
      run()
    }, ms)
  }
  scheduler.schedule = (source, target, event, delay, id = `tide.delayed.${++lastId}`) => {
    const ids = note(source, id)
    onElapse = () => ids.delete(id)
    schedule(source, target, event, delay, id)
  }
  scheduler.cancel = (source, id) => {
    idsBySource.get(source)?.delete(id)
    cancel(source, id)
  }
  scheduler.cancelAll = (source) => {
    idsBySource.get(source)?.forEach((id) => scheduler.cancel(source, id))
  }
}
