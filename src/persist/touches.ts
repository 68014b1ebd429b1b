import { diff, sizeOf } from '../state/diff'
import { isSequence, readKey, readPath } from '../state/entries'
import type { Keys } from '../state/path'
import type { Write } from '../state/state'
import { open } from './containers'
import type { StampRow } from './stamps'

/**
 * Where this tab has written since it last looked at its data. A write costs only the depth of its
 * path here; what it changed is found later, once for all of them.
 */
export interface Touches {
  /** The stamp of the last write to this very path, or 0. */
  at: number
  /** The stamp of the last write to this path or below it. */
  newest: number
  /** What the last write to this path left there. */
  value?: unknown
  /** It was given a value, as opposed to an updater, which may have changed just a part. */
  isReplaced?: boolean
  below: Map<string, Touches>
}

export const noTouches = (): Touches => ({ at: 0, newest: 0, below: new Map() })

export function touch(touches: Touches, { edit, before, after }: Write, at: number): void {
  const parent = edit.keys.slice(0, -1)
  // Removing from a list moves the later items.
  const keys = edit.remove && isSequence(readPath(before, parent)) ? parent : edit.keys
  let node = touches
  for (const key of keys) {
    node.newest = at
    const child = node.below.get(`${key}`) ?? noTouches()
    node.below.set(`${key}`, child)
    node = child
  }
  node.at = node.newest = at
  node.value = readPath(after, keys)
  if (typeof edit.value === 'function') return
  node.isReplaced = true
  node.below.clear()
}

/** The touches at a path, and the stamp of the last write to it or above it. */
function find(touches: Touches, keys: Keys): { node: Touches | undefined; covering: number } {
  let node: Touches | undefined = touches
  let covering = node.at
  for (const key of keys) {
    node = node?.below.get(`${key}`)
    covering = Math.max(covering, node?.at ?? 0)
  }
  return { node, covering }
}

/** Whether an item of a list may have changed its index. `isRewritten`: not written item by item. */
function mayHaveMoved(before: unknown, after: unknown, isRewritten: boolean): boolean {
  if (!isSequence(before) || !isSequence(after)) return false
  const growth = sizeOf(after) - sizeOf(before)
  if (growth < 0 || !isRewritten) return growth < 0
  const changed = [...before].filter((item, index) => !Object.is(item, readKey(after, index)))
  return changed.length > (growth ? 0 : 1)
}

/** What changed between two copies of the data, and when. `now` stands in where no touch tells. */
export function findWrites(
  before: unknown,
  after: unknown,
  touches: Touches,
  now: number,
): StampRow[] {
  const rows: StampRow[] = []

  function addLater(node: Touches | undefined, keys: string[], since: number): void {
    node?.below.forEach((child, key) => {
      if (child.at > since) rows.push([child.at, ...keys, key])
      addLater(child, [...keys, key], Math.max(since, child.at))
    })
  }

  function isWhole(from: unknown, to: unknown, keys: Keys): boolean {
    const { node, covering } = find(touches, keys)
    return !!node?.isReplaced || mayHaveMoved(from, to, !node || covering > 0)
  }

  for (const change of diff(before, after, { isWhole })) {
    const keys = change.keys.map(String)
    const { node, covering } = find(touches, keys)
    // A parent that was made on the way has no stamp, so that two tabs can both make it.
    const isImplied = node && !covering && change.before === undefined && open(change.after)
    const written = node?.at && Object.is(node.value, change.after) ? node.at : covering
    const at = isImplied ? 0 : written || node?.newest || now
    if (at) rows.push([at, ...keys])
    addLater(node, keys, at)
  }
  return rows
}
