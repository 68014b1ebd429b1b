import { align } from './align'
import { sizeOf } from './diff'
import { applyEdit, isSequence, readKey, readPath, toIndex } from './entries'
import type { Edit } from './entries'
import { isReference } from './isSame'
import { badPath, startsWith } from './path'
import type { Keys } from './path'

/** A write in the rollback log, as it last landed. */
export interface Entry {
  edit: Edit
  /** The edit's path in `before`, where a replay may have moved a list's items. */
  keys: Keys
  before: unknown
  after: unknown
  author: unknown
  /** Set for the app's own writes, whose result depends on nothing but the value they find. */
  isPure?: boolean
}

/** A write as it lands this time. One that is left out is a no-op. */
export interface Replayed {
  type: 'write'
  edit: Edit
  before: unknown
  after: unknown
}

type Sequence = Parameters<typeof sizeOf>[0]

/** Where the item at `index` of the `old` list is in `list`, or -1. */
function findItem(old: Sequence, list: Sequence, index: number): number {
  // What was written past the end stays past the end.
  if (index >= sizeOf(old)) return index - sizeOf(old) + sizeOf(list)
  const item = readKey(old, index)
  const isUnique = (items: Sequence): boolean => items.indexOf(item) === items.lastIndexOf(item)
  const found = isReference(item) && isUnique(old) && isUnique(list) ? list.indexOf(item) : -1
  return found >= 0 ? found : align([...old], [...list]).indexOf(index)
}

/** The entry's path in `tree`, with each list index that of the same item. None if the item has gone. */
function follow({ edit, keys, before }: Entry, tree: unknown): Keys | undefined {
  const followed = [...keys]
  for (let depth = 0; depth < keys.length && before !== tree; depth++) {
    const index = toIndex(keys[depth]!)
    if (isSequence(before) && isSequence(tree) && index >= 0) {
      const found = findItem(before, tree, index)
      // A whole value for a place that has only held another item meanwhile is for that place.
      const isForPlace =
        depth === keys.length - 1 &&
        !edit.remove &&
        typeof edit.value !== 'function' &&
        sizeOf(before) === sizeOf(tree)
      if (found >= 0) followed[depth] = found
      else if (!isForPlace) return undefined
    }
    before = readKey(before, keys[depth]!)
    tree = readKey(tree, followed[depth]!)
  }
  return followed
}

/**
 * Whether `entry` writes inside something that only a taken-out write had put there. Replaying it
 * would create the missing parent and leave half an entry behind.
 */
function isOrphan(entry: Entry, keys: Keys, tree: unknown, takenOut: Entry[]): boolean {
  for (let depth = 1; depth < keys.length; depth++) {
    const parent = entry.keys.slice(0, depth)
    const isLost =
      readPath(tree, keys.slice(0, depth)) === undefined &&
      readPath(entry.before, parent) !== undefined
    // An index in the way may have shifted between the two writes.
    const made = (gone: Entry): boolean =>
      startsWith(parent, gone.keys) ||
      readPath(gone.after, gone.keys) === readPath(entry.before, parent)
    if (isLost && takenOut.some(made)) return true
  }
  return false
}

/**
 * Makes the write again at `keys`. A part of its path that is as the write first found it becomes the
 * very value that it became then, so that no one watching that part sees a change.
 */
function reapply(entry: Entry, keys: Keys, tree: unknown): unknown {
  const { edit, before, after, isPure } = entry
  const deepest = typeof edit.value === 'function' ? keys.length : keys.length - 1
  for (let depth = 0; isPure && depth <= deepest; depth++) {
    const [then, now] = [entry.keys.slice(0, depth), keys.slice(0, depth)]
    if (Object.is(readPath(tree, now), readPath(before, then))) {
      return applyEdit(tree, { keys: now, value: () => readPath(after, then) })
    }
  }
  return applyEdit(tree, { ...edit, keys })
}

/** Runs the entries again from the first one's tree, without those that `omit` picks. */
export function replay(
  entries: Entry[],
  omit: (entry: Entry) => boolean,
  tell: (event: Replayed) => void,
): { tree: unknown; kept: Entry[]; errors: unknown[] } {
  let tree = entries[0]!.before
  const kept: Entry[] = []
  const takenOut: Entry[] = []
  const errors: unknown[] = []

  /** Returns whether the write has landed. */
  function land(entry: Entry): boolean {
    const { edit } = entry
    const keys = follow(entry, tree)
    // What has gone needs no removing.
    if (edit.remove && !keys) return false
    if (!keys) throw badPath(edit.keys, 'its list item has gone, so this write was skipped.')
    if (!edit.remove && isOrphan(entry, keys, tree, takenOut)) {
      throw badPath(edit.keys, 'its parent was rolled back, so this write was skipped.')
    }
    const before = tree
    tree = reapply(entry, keys, before)
    kept.push({ ...entry, keys, before, after: tree })
    return true
  }

  for (const entry of entries) {
    const before = tree
    try {
      if (omit(entry) || !land(entry)) takenOut.push(entry)
    } catch (error) {
      takenOut.push(entry)
      errors.push(error)
    }
    tell({ type: 'write', edit: entry.edit, before, after: tree })
  }
  return { tree, kept, errors }
}
