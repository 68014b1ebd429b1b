import { getIn } from 'immutable'
import { diff, hasPath, sizeOf } from '../state/diff'
import { applyEdit, isSequence, readKey, readPath } from '../state/entries'
import type { Keys } from '../state/path'

// The classic API hands over whole trees. The store takes edits, which it may have to apply again
// to another tree: after a rollback, or when saved data arrives late.

/** Immutable's own `getIn`, whose types refuse a tree that is no collection, though it takes one. */
export function readIn(tree: unknown, keys: Keys): unknown {
  return getIn(tree as object, keys)
}

// A list that grew or shrank goes as one value: its indexes would leave holes in another list.
function isResized(before: unknown, after: unknown): boolean {
  return isSequence(before) && isSequence(after) && sizeOf(before) !== sizeOf(after)
}

/** Whether the entry that a change was made in is gone. Writing would bring half of it back. */
function isGone(tree: unknown, keys: Keys): boolean {
  if (!keys.length) return false
  const parent = readPath(tree, keys.slice(0, -1))
  return isSequence(parent) ? !hasPath(tree, keys) : typeof parent !== 'object' || !parent
}

/** The updater that gives `after` itself from `before`, and makes just that difference in any other tree. */
export function toUpdater(before: unknown, after: unknown): (tree: unknown) => unknown {
  return (tree) => {
    if (Object.is(tree, before)) return after
    for (const { op, keys, after: value } of diff(before, after, { isWhole: isResized })) {
      if (isGone(tree, keys)) continue
      tree = applyEdit(tree, { keys, value: () => value, remove: op === 'remove' })
    }
    return tree
  }
}

/**
 * Whether the store and Immutable agree on the entry that `keys` names. They differ on twin keys,
 * negative indexes and keys that are objects, and on how a missing entry is made.
 */
export function namesSameEntry(tree: unknown, keys: Keys): boolean {
  let parent = tree
  return keys.every((key) => {
    if (typeof key !== 'string' && !Number.isFinite(key)) return false
    const child = readIn(parent, [key])
    const isSame = child !== undefined && child === readKey(parent, key)
    parent = child
    return isSame
  })
}
