import type { Seam } from '../seam'
import { createQueue } from './storage/jobs'
import type { Queue } from './storage/jobs'
import type { Opening } from './link/types'
import type { Note } from './tabs/notes'

// An effect under StrictMode calls persist, stop and persist again, all in one go. The second call
// goes on where the first left off. A later one starts afresh: by then it may be for another user.

export interface Handover {
  opening: Opening
  /** What the last save failed to write. Ask once it has ended. */
  unsaved(): Note | undefined
}

/** What the calls of `persist` for one store and key have in common. */
interface Lane {
  queue: Queue
  /** The epoch tells whether the store was reset in between. */
  left?: Handover & { epoch: number }
}

const lanes = new WeakMap<Seam, Map<string, Lane>>()

function laneOf(seam: Seam, key: string): Lane {
  const byKey = lanes.get(seam) ?? new Map<string, Lane>()
  const lane = byKey.get(key) ?? { queue: createQueue() }
  lanes.set(seam, byKey.set(key, lane))
  return lane
}

/** All writes to the key go through this, so that one call's last save precedes the next one's read. */
export function queueOf(seam: Seam, key: string): Queue {
  return laneOf(seam, key).queue
}

export function handOver(seam: Seam, key: string, handover: Handover): void {
  const lane = laneOf(seam, key)
  const left = { ...handover, epoch: seam.calls.epoch }
  lane.left?.opening.reservation.release()
  lane.left = left
  void Promise.resolve().then(() => {
    if (lane.left !== left) return
    lane.left = undefined
    left.opening.reservation.release()
  })
}

export function takeOver(seam: Seam, key: string): Handover | undefined {
  const lane = laneOf(seam, key)
  const { left } = lane
  if (left?.epoch !== seam.calls.epoch) return undefined
  lane.left = undefined
  return left
}
