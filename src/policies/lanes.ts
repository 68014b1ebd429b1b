import { laneId } from '../calls/statuses'
import type { Call } from '../runtime/call'
import type { Runtime } from '../runtime/runtime'

/** A call's place in a queue. */
interface Ticket {
  call: Call
  limit: number
  /** The depth of nesting that it was queued at. */
  depth: number
  start(): void
}

/** The unfinished calls of one action and key. It exists only while there are any. */
export interface Lane {
  calls: Set<Call>
  /** Those that are running or backing off. */
  running: Set<Call>
  debouncing?: Call
  /** From `head` on. Cancelled calls stay until their turn comes, and are skipped then. */
  queue: Ticket[]
  head: number
  isAdvancing?: boolean
}

// By name, not by handler, so that a hot-reloaded action still sees its older calls.
const lanesOf = new WeakMap<Runtime, Map<string, Lane>>()

/** Starts queued calls while there is room. A loop, so that calls that end at once do not nest. */
function advance({ nesting }: Runtime, lane: Lane): void {
  if (lane.isAdvancing) return
  lane.isAdvancing = true
  const { queue, running } = lane
  const firstNew = queue.length
  for (; lane.head < queue.length; lane.head++) {
    const { call, limit, depth, start } = queue[lane.head]!
    if (call.outcome) continue
    if (running.size >= limit) break
    running.add(call)
    // A call queued during this loop keeps its depth, or firing itself would never be refused.
    nesting.at(lane.head < firstNew ? 1 : depth, start)
  }
  if (lane.head * 2 >= queue.length) {
    queue.splice(0, lane.head)
    lane.head = 0
  }
  lane.isAdvancing = false
}

/** Puts the call in its lane until it ends. */
export function enterLane(runtime: Runtime, call: Call, key: string | undefined): Lane {
  const lanes = lanesOf.get(runtime) ?? new Map<string, Lane>()
  const id = laneId(call.name, key)
  const lane = lanes.get(id) ?? { calls: new Set(), running: new Set(), queue: [], head: 0 }
  lanesOf.set(runtime, lanes.set(id, lane))
  lane.calls.add(call)
  call.cleanups.push(() => {
    lane.calls.delete(call)
    lane.running.delete(call)
    if (lane.debouncing === call) lane.debouncing = undefined
    if (!lane.calls.size) lanes.delete(id)
  })
  call.afterEnd.push(() => advance(runtime, lane))
  return lane
}

export function hasQueued({ queue, head }: Lane): boolean {
  return head < queue.length
}
