import type { Runtime } from '../actions/runtime'
import { createQueue } from './jobs'
import type { Queue } from './jobs'
import type { Opening } from './link'

// An effect under StrictMode calls persist, stop and persist again, all in one go. The second call
// goes on where the first left off. A later one starts afresh: by then it may be for another user.

export interface Handover {
  opening: Opening
  /** What the last save failed to write. Ask once it has ended. */
  unsavedText(): string | undefined
}

/** What the calls of `persist` for one store and key have in common. */
interface Lane {
  queue: Queue
  /** The epoch tells whether the store was reset in between. */
  left?: Handover & { epoch: number }
}

const lanes = new WeakMap<Runtime, Map<string, Lane>>()

function laneOf(runtime: Runtime, key: string): Lane {
  const byKey = lanes.get(runtime) ?? new Map<string, Lane>()
  const lane = byKey.get(key) ?? { queue: createQueue() }
  lanes.set(runtime, byKey.set(key, lane))
  return lane
}

/** All writes to the key go through this, so that one call's last save precedes the next one's read. */
export function queueOf(runtime: Runtime, key: string): Queue {
  return laneOf(runtime, key).queue
}

export function handOver(runtime: Runtime, key: string, handover: Handover): void {
  const lane = laneOf(runtime, key)
  const left = { ...handover, epoch: runtime.calls.epoch }
  lane.left?.opening.reservation.release()
  lane.left = left
  void Promise.resolve().then(() => {
    if (lane.left !== left) return
    lane.left = undefined
    left.opening.reservation.release()
  })
}

export function takeOver(runtime: Runtime, key: string): Handover | undefined {
  const lane = laneOf(runtime, key)
  const { left } = lane
  if (left?.epoch !== runtime.calls.epoch) return undefined
  lane.left = undefined
  return left
}
