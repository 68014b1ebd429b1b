import { getIn } from 'immutable'
import { diff } from '../state/diff'
import { applyEdit, isSequence, readKey, readPath } from '../state/entries'
import type { Edit } from '../state/entries'
import type { Keys } from '../state/path'

// The classic API hands over whole trees. The store takes edits, which it may have to apply again
// to another tree: after a rollback, or when saved data arrives late.

/** Immutable's own `getIn`, whose types refuse a tree that is no collection, though it takes one. */
export function readIn(tree: unknown, keys: Keys): unknown {
  return getIn(tree as object, keys)
}

// A list that grew or shrank goes as one value: its indexes would leave holes in another list.
function isResized(before: unknown, after: unknown): boolean {
  return isSequence(before) && isSequence(after) && [...before].length !== [...after].length
}

/** The edit that gives `after` itself from `before`, and makes just that difference in any other tree. */
export function treeEdit(before: unknown, after: unknown): Edit {
  function update(tree: unknown): unknown {
    if (Object.is(tree, before)) return after
    for (const { op, keys, after: value } of diff(before, after, { isWhole: isResized })) {
      // The entry that this changed is gone. Writing would bring half of it back.
      if (keys.length && readPath(tree, keys.slice(0, -1)) === undefined) continue
      tree = applyEdit(tree, { keys, value: () => value, remove: op === 'remove' })
    }
    return tree
  }
  return { keys: [], value: update }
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
