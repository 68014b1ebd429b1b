import type { Tide } from '../api/tide'
import { check, checkCount, checkOptions, checkTime } from '../checks'
import { hasFailed, journalOf, seamOf } from '../seam'
import type { StoreEvent } from '../seam'
import { toWritableKeys } from '../state/path'
import type { Path } from '../state/path'
import type { CheckedPath } from '../state/pathTypes'
import { createGrouping } from './grouping'
import { createLedger } from './ledger'
import { nextStep } from './timeline'
import type { Direction } from './timeline'
import { createTracked } from './tracked'

/** The options of `createHistory`. */
export interface HistoryOptions<Paths = readonly Path[]> {
  /**
   * The paths to track. Writes elsewhere make no step, and undo leaves them alone.
   * @default the whole tree
   */
  paths?: Paths
  /**
   * How many steps can be undone.
   * @default 100
   */
  limit?: number
  /**
   * Calls of one action and key merge into one step while each comes within this many ms of the last.
   * @default 0, which merges none
   */
  coalesce?: number
}

/** Whether there is a step in each direction. */
export interface HistorySnapshot {
  readonly canUndo: boolean
  readonly canRedo: boolean
}

/** What `createHistory` returns. Its methods are bound. */
export interface UndoHistory {
  /** Takes back the step that wrote last. Returns whether the state changed. */
  undo: () => boolean
  /** Takes back the last undo. Returns whether the state changed. */
  redo: () => boolean
  /** Forgets all steps. The state stays. */
  clear: () => void
  /** Forgets all steps and records no more. */
  stop: () => void
  /** Calls the listener whenever the snapshot changes. Returns the unsubscribe function. */
  subscribe: (listener: () => void) => () => void
  /** The same object until `canUndo` or `canRedo` changes. */
  getSnapshot: () => HistorySnapshot
}

function withDefaults(options: HistoryOptions): Required<HistoryOptions> {
  checkOptions('createHistory', options, ['paths', 'limit', 'coalesce'])
  const { paths = [[]], limit = 100, coalesce = 0 } = options
  check(Array.isArray(paths), 'The option paths', paths, 'an array of paths')
  checkCount('The option limit', limit, 1)
  checkTime('The option coalesce', coalesce)
  return { paths, limit, coalesce }
}

/**
 * Adds undo and redo to a store. A step is one fired action with all that it fired, one batch, or
 * one bare write.
 *
 * @example
 * const history = createHistory(tide, { paths: ['todos'] })
 * await tide.fire('todo.clearCompleted')
 * history.undo()
 */
export function createHistory<State, Actions, const Paths extends readonly Path[] = []>(
  tide: Tide<State, Actions>,
  options?: HistoryOptions<{ [Index in keyof Paths]: CheckedPath<State, Paths[Index]> }>,
): UndoHistory
export function createHistory(tide: unknown, options: HistoryOptions = {}): UndoHistory {
  const seam = seamOf(tide, 'createHistory')
  const { paths, limit, coalesce } = withDefaults(options)
  const { state } = seam
  const { notifier } = state
  const ledger = createLedger(createTracked(paths.map(toWritableKeys)), limit)
  const grouping = createGrouping(seam, coalesce)
  const journal = journalOf(seam)
  const listeners = new Set<() => void>()
  let snapshot: HistorySnapshot = { canUndo: false, canRedo: false }

  function publish(): void {
    const canUndo = !!nextStep(ledger.timeline(), 'undo')
    const canRedo = !!nextStep(ledger.timeline(), 'redo')
    if (canUndo === snapshot.canUndo && canRedo === snapshot.canRedo) return
    snapshot = { canUndo, canRedo }
    notifier.batch(() => listeners.forEach(notifier.schedule))
  }

  function clear(): void {
    ledger.clear()
    grouping.separate()
    publish()
  }

  function stop(): void {
    unlisten()
    journal.followers.delete(ledger.follow)
    clear()
  }

  function follow(event: StoreEvent): void {
    const origin = grouping.follow(event)
    if (event.type === 'stop') return stop()
    if (event.type === 'reset') return clear()
    if (event.type === 'write' && origin) {
      const { step, cause } = origin
      const timeline = ledger.timeline()
      // What a subscriber wrote in answer to a rolled-back write is no step either.
      const mayBeVoid = cause && journal.isOpen(cause)
      ledger.record(event, step, () => !!mayBeVoid && hasFailed(cause))
      if (ledger.timeline() !== timeline) grouping.separate(step)
    }
    // While a debugging tool shows the past, the snapshot stands still with it.
    if (!state.past) publish()
  }

  function travel(direction: Direction): boolean {
    if (state.past) return false
    return notifier.batch(() => {
      const start = state.present()
      // A step of which others have overwritten everything is passed over.
      while (Object.is(state.present(), start)) {
        const step = nextStep(ledger.timeline(), direction)
        if (!step) break
        ledger.travel({ direction, step, as: {} }, (edit) => state.write(edit, direction))
      }
      grouping.separate()
      publish()
      return !Object.is(state.present(), start)
    })
  }

  const unlisten = seam.listen(follow)
  journal.followers.add(ledger.follow)

  return {
    undo: () => travel('undo'),
    redo: () => travel('redo'),
    clear,
    stop,
    subscribe(listener) {
      check(typeof listener === 'function', 'The listener of subscribe', listener, 'a function')
      // It may be unsubscribed between the change and its turn.
      const run = (): unknown => listeners.has(run) && listener()
      listeners.add(run)
      return () => void listeners.delete(run)
    },
    getSnapshot: () => snapshot,
  }
}
