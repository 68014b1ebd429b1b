import type { Edit } from '../state/entries'
import type { ReplayEvent } from '../state/journal'
import type { Write } from '../state/state'
import { createRecorder, EMPTY } from './timeline'
import type { StepId, Timeline, Trip } from './timeline'
import type { Tracked } from './tracked'

// A rollback, or a slow read of saved data, replays the writes on a different past. The timeline is
// then recorded again from the same point, and comes out as if that past had been the real one.

/** A timeline, with how many times the history had been cleared by then. */
interface Page {
  timeline: Timeline
  era: number
}

/** What is known of a write. It lives as long as its edit, which the rollback log holds. */
interface Note {
  start: Page
  /** The timeline after the write, given the one before it and the trees around the write. */
  advance(timeline: Timeline, before: unknown, after: unknown): Timeline
}

/** Holds the timeline, and keeps it true when writes are replayed. */
export interface Ledger {
  timeline(): Timeline
  /** Adds a write to a step. A replay leaves it out once `isVoid`. */
  record(write: Write, step: StepId, isVoid: () => boolean): void
  /** Undoes or redoes a step. `write` must apply the edit, and hold back subscribers. */
  travel(trip: Trip, write: (edit: Edit) => void): void
  clear(): void
  /** Must be given every event of a replay. */
  follow(event: ReplayEvent): void
}

export function createLedger(tracked: Tracked, limit: number): Ledger {
  const recorder = createRecorder(tracked, limit)
  const notes = new WeakMap<Edit, Note>()
  let page: Page = { timeline: EMPTY, era: 0 }
  /** How far the replay under way has come, and where each of its writes started this time. */
  let replay: { page: Page; starts: Map<Note, Page> } | undefined

  /** The page that a replay has reached when it comes to `original`. */
  function replayed(original: Page): Page {
    if (!replay) return original
    return replay.page.era === original.era ? replay.page : { timeline: EMPTY, era: original.era }
  }

  return {
    timeline: () => page.timeline,
    record(write, step, isVoid) {
      const hint = write.edit.keys
      const advance: Note['advance'] = (timeline, before, after) => {
        if (isVoid()) return timeline
        const span = { step, hint, before: tracked.read(before), after: tracked.read(after) }
        return recorder.record(timeline, span)
      }
      notes.set(write.edit, { start: page, advance })
      page = { ...page, timeline: advance(page.timeline, write.before, write.after) }
    },
    travel(trip, write) {
      let first: Timeline | undefined
      let latest = page.timeline
      const note: Note = { start: page, advance: () => latest }
      // An updater, so that a replay takes out the step as it is on the new past.
      function update(tree: unknown): unknown {
        const result = recorder.travel(replayed(note.start).timeline, trip, tree)
        first ??= result.timeline
        latest = result.timeline
        return result.tree
      }
      const edit: Edit = { keys: [], value: update }
      notes.set(edit, note)
      write(edit)
      page = { ...page, timeline: first! }
    },
    clear() {
      page = { timeline: EMPTY, era: page.era + 1 }
    },
    follow(event) {
      if (event.type === 'end') {
        if (replay && event.isFinal) {
          replay.starts.forEach((start, note) => (note.start = start))
          page = replayed(page)
        }
        replay = undefined
        return
      }
      const note = notes.get(event.edit)
      if (!note) return
      const start = replayed(note.start)
      const timeline = note.advance(start.timeline, event.before, event.after)
      const starts = replay?.starts ?? new Map<Note, Page>()
      replay = { page: { ...start, timeline }, starts: starts.set(note, start) }
    },
  }
}
