import { isCancelled } from '../errors'
import type { CallView } from '../seam'
import { diffWrite } from '../state/diff'
import type { Change } from '../state/diff'
import { readPath } from '../state/entries'
import type { Keys } from '../state/path'
import type { Write } from '../state/state'
import { HIDDEN } from './mask'
import type { Mask } from './mask'
import { clip } from './preview'

// How the tools of this entry point put calls and writes into words.

const MAX_CHANGES = 20

export function pathText(keys: Keys): string {
  return keys.length ? clip(keys.join('.'), 200) : '(root)'
}

/** For a call that has ended: `todo.load succeeded`, `todo.load cancelled (superseded)`. */
export function outcomeText({ name, outcome }: CallView): string {
  const { status, value } = outcome!
  const word = status === 'success' ? 'succeeded' : 'failed'
  return `${clip(name, 200)} ${isCancelled(value) && status === 'cancelled' ? `cancelled (${value.reason})` : word}`
}

/** Where a query's answer met a local change, and whose: `posts.7.likes by post.like`. */
export function heldBackText(
  { path, by }: { path: Keys; by: CallView | undefined },
  mask: Mask,
): string {
  return `${pathText(mask.keys(path))} by ${by ? clip(by.name, 200) : 'a write outside any call'}`
}

/** A write's first changes, masked. A hidden path is not entered, so it counts as one at most. */
export function showChanges(write: Write, mask: Mask, limit: number): Change[] {
  const isWhole = (_: unknown, after: unknown, keys: Keys): boolean =>
    mask.value(keys, after) === HIDDEN
  return mask.changes(diffWrite(write, { limit, isWhole }))
}

/** A write with its hidden paths masked. */
export interface ShownWrite {
  /** `set todos.t1.title`, `remove todos.t1`, or just the kind if it is of the whole tree. */
  text: string
  /** The path written or, for a write of the whole tree, the first that changed. */
  focus: Keys
  details: object
}

export function showWrite(write: Write, mask: Mask): ShownWrite {
  const { kind, edit, after } = write
  if (edit.keys.length) {
    const path = mask.keys(edit.keys)
    const details = edit.remove
      ? { path }
      : { path, value: mask.value(path, readPath(after, path)) }
    return { text: `${kind} ${pathText(path)}`, focus: path, details }
  }
  const changes = showChanges(write, mask, MAX_CHANGES)
  return {
    text: kind,
    focus: changes[0]?.keys ?? [],
    details: {
      changes: changes.map(({ op, keys, after }) => ({ op, path: pathText(keys), value: after })),
    },
  }
}
