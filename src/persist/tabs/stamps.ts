import type { Item, Stamp } from '../encoding/item'

// Time decides only between two writes to one value. A wrong clock can pick the wrong one of the
// two, and do no more.

/**
 * The last key of a stamp for a container that was written whole, so that its items may have shifted:
 * an updater of the app's has changed its size, it has lost an item, or neither. The tab's name follows,
 * so that one tab's mark does not take the place of another's.
 */
export const [ADDED, REMOVED, REWRITTEN] = ['+', '-', '~']
/** The same for a place where an undo has left no container. */
export const UNDONE = '<'

const MAX_STAMPS = 100
const LIFE = 60_000_000

// Shared by all stores of a page, so that it also orders their writes within one millisecond.
let last = 0

/** The present, in µs since 1970. */
export function now(): number {
  const time = Date.now() * 1000
  // A clock that was set back is not waited for.
  return (last = last >= time && last < time + 5_000_000 ? last + 1 : time)
}

/** A time in the future was read before the clock was set back, and so comes first. */
export const beganAfter = ({ start }: Item, at: number): boolean =>
  start <= now() && (start > at || at > now())

/** Whether a reset at that time voids the item. */
export const isVoidedBy = (at: number, { start, reset }: Item): boolean =>
  at > (start > now() ? reset : start)

export const isBelow = (stamp: Stamp, keys: readonly unknown[]): boolean =>
  keys.every((key, depth) => stamp[depth + 1] === String(key))

/** The last stamp of each path, oldest first. */
export function latest(stamps: Stamp[]): Stamp[] {
  const sorted = [...stamps].sort(([a], [b]) => a - b)
  const byPath = new Map(sorted.map((stamp) => [JSON.stringify(stamp.slice(1)), stamp]))
  return [...byPath.values()].sort(([a], [b]) => a - b)
}

/** Keeps the newest stamps of the last minute. Tabs have heard of each other's saves by then. */
export function withFewStamps(item: Item, count = MAX_STAMPS): Item {
  const time = now()
  const recent = item.writes.filter(([at]) => Math.abs(time - at) < LIFE)
  const kept = new Set(recent.slice(Math.max(0, recent.length - count)))
  let { horizon } = item
  for (const stamp of item.writes) if (!kept.has(stamp)) horizon = Math.max(horizon, stamp[0])
  return { ...item, writes: [...kept], horizon: Math.min(horizon, time) }
}
