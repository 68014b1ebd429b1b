import type { Report } from '../errors'
import { applyEdit, readPath } from './entries'
import type { Edit } from './entries'
import { badPath, startsWith } from './path'
import type { State, Write, WriteKind } from './state'

interface Entry {
  edit: Edit
  before: unknown
  after: unknown
  author: unknown
  /** Set for the app's own writes, whose result depends on nothing but the value they find. */
  isPure?: boolean
}

/** A place in the order of writes, kept open for data that is still on its way. */
export interface Reservation {
  /** Applies `update` to the tree as it was at that place, and replays all later writes on top. */
  fill(update: (tree: unknown) => unknown): void
  release(): void
}

/**
 * What a replay tells: each write as it lands this time, one that is left out as a no-op, and then
 * whether the result is about to be written to the store or was only looked at.
 */
export type ReplayEvent =
  { type: 'write'; edit: Edit; before: unknown; after: unknown } | { type: 'end'; isFinal: boolean }

/** The rollback log: the writes that may have to be replayed on a different past. */
export interface Journal<Author> {
  /** From now on this author's writes can be taken out. */
  open(author: Author): void
  isOpen(author: Author | undefined): boolean
  /** The author's writes stay for good. */
  keep(author: Author): void
  /** Takes out the author's writes, with those of each open author that has failed, in one replay. */
  revert(author: Author, hasFailed: (author: Author) => boolean): void
  reserve(): Reservation
  /** The tree without the writes that may still be taken out. */
  committed(): unknown
  /** Told of every replay. They must neither write nor throw. */
  followers: Set<(event: ReplayEvent) => void>
  /** Must be given every write. */
  record(write: Write<Author>): void
}

/**
 * Whether `entry` writes inside something that only a taken-out write had put there. Replaying it
 * would create the missing parent and leave half an entry behind.
 */
function isOrphan({ edit, before }: Entry, tree: unknown, takenOut: Entry[]): boolean {
  if (edit.remove) return false
  for (let depth = 1; depth < edit.keys.length; depth++) {
    const parent = edit.keys.slice(0, depth)
    if (readPath(tree, parent) !== undefined || readPath(before, parent) === undefined) continue
    if (takenOut.some((gone) => startsWith(parent, gone.edit.keys))) return true
  }
  return false
}

/**
 * Makes the write again. A part of its path that is as the write first found it becomes the very
 * value that it became then, so that no one watching that part sees a change.
 */
function reapply({ edit, before, after, isPure }: Entry, tree: unknown): unknown {
  const { keys, value } = edit
  const deepest = typeof value === 'function' ? keys.length : keys.length - 1
  for (let depth = 0; isPure && depth <= deepest; depth++) {
    const above = keys.slice(0, depth)
    if (Object.is(readPath(tree, above), readPath(before, above))) {
      return applyEdit(tree, { keys: above, value: () => readPath(after, above) })
    }
  }
  return applyEdit(tree, edit)
}

/** Runs the entries again from the first one's tree, without those that `omit` picks. */
function replay(
  entries: Entry[],
  omit: (entry: Entry) => boolean,
  tell: (event: ReplayEvent) => void,
): { tree: unknown; kept: Entry[]; errors: unknown[] } {
  let tree = entries[0]!.before
  const kept: Entry[] = []
  const takenOut: Entry[] = []
  const errors: unknown[] = []
  for (const entry of entries) {
    const before = tree
    try {
      if (omit(entry)) takenOut.push(entry)
      else if (isOrphan(entry, tree, takenOut)) {
        throw badPath(entry.edit.keys, 'its parent was rolled back, so this write was skipped.')
      } else {
        tree = reapply(entry, before)
        kept.push({ ...entry, before, after: tree })
      }
    } catch (error) {
      takenOut.push(entry)
      errors.push(error)
    }
    tell({ type: 'write', edit: entry.edit, before, after: tree })
  }
  return { tree, kept, errors }
}

export function createJournal<Author>(state: State<Author>, report: Report): Journal<Author> {
  // Each with its author, or with none if it is a reservation.
  const open = new Map<unknown, Author | undefined>()
  // Empty, or it begins with a write by an open author: nothing earlier can be replayed.
  let entries: Entry[] = []
  let ownEdit: Edit | undefined
  const followers = new Set<(event: ReplayEvent) => void>()

  const tell = (event: ReplayEvent): void => followers.forEach((follower) => follower(event))
  const isOpen = (entry: Entry): boolean => open.has(entry.author)

  function close(authors: Set<unknown> | unknown[]): void {
    authors.forEach((author) => open.delete(author))
    const first = entries.findIndex(isOpen)
    if (first) entries = first < 0 ? [] : entries.slice(first)
  }

  /** Replays from the owners' first entry on, and writes the result to the store. */
  function rewrite(owners: Set<unknown>, kind: WriteKind, author?: Author): void {
    const first = entries.findIndex((entry) => owners.has(entry.author))
    if (first < 0) return close(owners)
    const omit = (entry: Entry): boolean => kind === 'rollback' && owners.has(entry.author)
    const { tree, kept, errors } = replay(entries.slice(first), omit, tell)
    tell({ type: 'end', isFinal: true })
    entries = entries.slice(0, first).concat(kept)
    close(owners)
    state.write((ownEdit = { keys: [], value: () => tree }), kind, author)
    ownEdit = undefined
    errors.forEach((error) => report(error))
  }

  return {
    open: (author) => void open.set(author, author),
    isOpen: (author) => open.has(author),
    keep: (author) => close([author]),
    revert(author, hasFailed) {
      if (!open.has(author)) return
      const failed = [...open.values()].filter((one) => one && hasFailed(one))
      rewrite(new Set([author, ...failed]), 'rollback', author)
    },
    reserve() {
      const edit: Edit = { keys: [], value: (tree: unknown) => tree }
      const before = state.present()
      open.set(edit, undefined)
      entries.push({ edit, before, after: before, author: edit })
      return {
        fill(update) {
          if (!open.has(edit)) return
          edit.value = update
          rewrite(new Set([edit]), 'load')
        },
        release: () => close([edit]),
      }
    },
    committed() {
      if (!entries.length) return state.present()
      const { tree } = replay(entries, isOpen, tell)
      tell({ type: 'end', isFinal: false })
      return tree
    },
    followers,
    record(write) {
      const { kind, edit, before, after } = write
      // A reset is for good, whoever made it.
      const author = kind === 'reset' ? undefined : write.author
      if (edit !== ownEdit && (entries.length || open.has(author))) {
        entries.push({ edit, before, after, author, isPure: kind === 'set' || kind === 'remove' })
      }
    },
  }
}
