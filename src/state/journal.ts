import type { Report } from '../errors'
import type { Edit } from './entries'
import { replay } from './replay'
import type { Entry, Replayed } from './replay'
import type { State, Write, WriteKind } from './state'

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
export type ReplayEvent = Replayed | { type: 'end'; isFinal: boolean }

/** The rollback log: the writes that may have to be replayed on a different past. */
export interface Journal<Author> {
  /** From now on this author's writes can be taken out. */
  open(author: Author): void
  isOpen(author: Author | undefined): boolean
  /** The writes that may still be taken out, in order. */
  openWrites(): Write<Author>[]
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
    state.write(
      (ownEdit = { keys: [], value: () => tree, isInitial: kind === 'load' }),
      kind,
      author,
    )
    ownEdit = undefined
    errors.forEach((error) => report(error))
  }

  return {
    open: (author) => void open.set(author, author),
    isOpen: (author) => open.has(author),
    openWrites: () =>
      entries.flatMap(({ edit, keys, before, after, author }) => {
        const by = open.get(author)
        const kind = edit.remove ? 'remove' : 'set'
        return by ? { type: 'write', kind, edit: { ...edit, keys }, before, after, author: by } : []
      }),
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
      entries.push({ edit, keys: [], before, after: before, author: edit })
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
        const isPure = kind === 'set' || kind === 'remove'
        entries.push({ edit, keys: edit.keys, before, after, author, isPure })
      }
    },
  }
}
