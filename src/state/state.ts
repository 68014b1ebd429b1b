import { check } from '../checks'
import { TideError } from '../errors'
import type { Report } from '../errors'
import { applyEdit, isSequence, readPath } from './entries'
import type { Edit } from './entries'
import { callListener } from './listeners'
import { createNotifier } from './notifier'
import type { Notifier } from './notifier'
import { createPathTree } from './pathTree'
import type { PathTree } from './pathTree'
import { createReader } from './selectors'
import type { Reader, Source, Target } from './selectors'

/** Who or what makes a write. The first two are the app's own; `load` is saved or synced data. */
export type WriteKind = 'set' | 'remove' | 'reset' | 'rollback' | 'load' | 'undo' | 'redo'

/** A write that has landed. `before` and `after` are whole trees, the same one for a no-op. */
export interface Write<Author = unknown> {
  type: 'write'
  kind: WriteKind
  edit: Edit
  before: unknown
  after: unknown
  author: Author | undefined
}

/** Where the tree is kept. */
export interface StateHost<Author> {
  context(): { state: unknown; revision: number }
  /** Gets every write, no-ops too, before any subscriber does. */
  commit(write: Write<Author>): void
  report: Report
}

export interface State<Author = unknown> {
  /** An earlier tree that readers are shown in place of the present one. */
  past?: { tree: unknown }
  /** While set, writes do nothing. */
  frozen?: boolean
  notifier: Notifier
  paths: PathTree
  reader: Reader
  /** The tree with every write so far. */
  present(): unknown
  write(edit: Edit, kind: WriteKind, author?: Author): void
  /** Calls `run` whenever the source may have changed. `run` must read it. */
  watch(source: Source, run: () => void): () => void
  subscribe(target: Target, listener: (value: unknown, previous: unknown) => void): () => void
}

export function createState<Author>(host: StateHost<Author>): State<Author> {
  const notifier = createNotifier(host.report)
  const paths = createPathTree()
  const reader = createReader(() => (state.past ? state.past.tree : present()), paths)
  let revision = 0
  let latest: unknown

  // A busy actor queues the write, and its context trails until the event's turn comes.
  function present(): unknown {
    const context = host.context()
    return context.revision === revision ? context.state : latest
  }

  function write(edit: Edit, kind: WriteKind, author?: Author): void {
    if (state.frozen) return
    const { keys } = edit
    const start = present()
    const edited = applyEdit(start, edit)
    // An updater may have written too; its write is kept.
    const before = present()
    const after = Object.is(before, start)
      ? edited
      : applyEdit(before, { keys, value: () => readPath(edited, keys) })
    const changes = !Object.is(before, after)

    if (changes && notifier.round > 100 && kind !== 'rollback') {
      throw new TideError(
        'loop',
        `Subscribers wrote to each other for 100 rounds, last to "${keys.join('.')}". Use derive for a value that follows another.`,
      )
    }
    notifier.batch(() => {
      if (changes) {
        revision++
        latest = after
        // Removing from a list moves the later items.
        const shifts = edit.remove && isSequence(readPath(before, keys.slice(0, -1)))
        if (!state.past) paths.touch(shifts ? keys.slice(0, -1) : keys, before, after)
      }
      host.commit({ type: 'write', kind, edit, before, after, author })
    })
  }

  function watch(source: Source, run: () => void): () => void {
    let active = true
    const runIfActive = (): unknown => active && run()
    const unwatch = reader.watch(source, () => notifier.schedule(runIfActive))
    return () => {
      active = false
      unwatch()
    }
  }

  const state: State<Author> = {
    notifier,
    paths,
    reader,
    present,
    write,
    watch,
    subscribe(target, listener) {
      check(typeof listener === 'function', 'The listener of subscribe', listener, 'a function')
      const source = reader.source(target)
      let value = reader.read(source)
      return watch(source, () => {
        const previous = value
        value = reader.read(source)
        if (!Object.is(value, previous)) callListener(host.report, listener, value, previous)
      })
    },
  }
  return state
}
