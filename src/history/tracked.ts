import { TideError } from '../errors'
import { hasPath } from '../state/diff'
import { applyEdit, readPath } from '../state/entries'
import { startsWith } from '../state/path'
import type { Keys } from '../state/path'
import { isSame } from '../state/isSame'
import { MISSING } from '../state/merge'

/** What each tracked path holds. The history keeps these, and so nothing of the rest of the tree. */
export type Values = readonly unknown[]

/** The part of the tree that a history tracks. */
export interface Tracked {
  read(tree: unknown): Values
  write(tree: unknown, values: Values): unknown
  /** Compares by value. `hint` is where a difference is likely, which spares a look at the rest. */
  differs(a: Values, b: Values, hint?: Keys): boolean
}

function readValue(tree: unknown, keys: Keys): unknown {
  const value = readPath(tree, keys)
  return value === undefined && !hasPath(tree, keys) ? MISSING : value
}

function writeValue(tree: unknown, keys: Keys, value: unknown): unknown {
  if (Object.is(readValue(tree, keys), value)) return tree
  try {
    if (value === MISSING) return applyEdit(tree, { keys, remove: true })
    // A function would be taken for an updater.
    return applyEdit(tree, { keys, value: typeof value === 'function' ? () => value : value })
  } catch (error) {
    // A parent that is not tracked may have become null, say, and is not the history's to replace.
    if (error instanceof TideError) return tree
    throw error
  }
}

export function createTracked(listed: Keys[]): Tracked {
  const paths: Keys[] = []
  for (const keys of [...listed].sort((a, b) => a.length - b.length)) {
    if (!paths.some((parent) => startsWith(keys, parent))) paths.push(keys)
  }
  return {
    read: (tree) => paths.map((keys) => readValue(tree, keys)),
    write: (tree, values) =>
      paths.reduce((edited, keys, index) => writeValue(edited, keys, values[index]), tree),
    differs: (a, b, hint = []) =>
      paths.some((keys, index) => {
        const below = hint.slice(keys.length)
        const isHinted = below.length > 0 && startsWith(hint, keys)
        if (isHinted && !isSame(readPath(a[index], below), readPath(b[index], below))) return true
        return !isSame(a[index], b[index])
      }),
  }
}
