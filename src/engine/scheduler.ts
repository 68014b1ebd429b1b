import type { AnyActor, AnyActorRef } from 'xstate'
import { childrenOf, snapshotOf } from './lineage'

const indexed = new WeakSet<object>()

function below(actor: AnyActorRef): AnyActorRef[] {
  return childrenOf(snapshotOf(actor)).flatMap((child) => [child, ...below(child)])
}

/**
 * XState looks through all of a system's delayed events whenever an actor stops. From this call on,
 * the system of `root` looks only at that actor's own. The clock of `root` must be the store's to change.
 */
export function indexDelayedEvents(root: AnyActor): void {
  const { system, clock } = root
  if (indexed.has(system)) return
  indexed.add(system)
  const { scheduler } = system
  const { schedule, cancel, cancelAll } = scheduler
  const { setTimeout } = clock
  const idsBySource = new WeakMap<AnyActorRef, Set<string>>()
  // These may have delayed events that the index has not seen.
  const older = new WeakSet(below(root))
  let lastId = 0
  // Only the timer knows when an event has been sent, and `schedule` starts it before it returns.
  let onElapse: (() => void) | undefined

  clock.setTimeout = (run, ms) => {
    const forget = onElapse
    onElapse = undefined
    return setTimeout(() => {
      forget?.()
      run()
    }, ms)
  }
  scheduler.schedule = (source, target, event, delay, id = `tide.delayed.${++lastId}`) => {
    const ids = idsBySource.get(source) ?? new Set()
    idsBySource.set(source, ids.add(id))
    onElapse = () => ids.delete(id)
    schedule(source, target, event, delay, id)
  }
  scheduler.cancel = (source, id) => {
    idsBySource.get(source)?.delete(id)
    cancel(source, id)
  }
  scheduler.cancelAll = (source) => {
    if (older.has(source)) cancelAll(source)
    else idsBySource.get(source)?.forEach((id) => scheduler.cancel(source, id))
  }
}
