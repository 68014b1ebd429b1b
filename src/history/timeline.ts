import type { Keys } from '../state/path'
import { merge } from '../state/merge'
import type { Tracked, Values } from './tracked'

// A timeline is immutable, so that a rollback can go back to an earlier one and record again.

/** Names a step. Only its identity counts. */
export type StepId = object

/** Writes of one step with none of another step between them. */
export interface Span {
  step: StepId
  before: Values
  after: Values
  /** The path that was written last, where `before` and `after` most likely differ. */
  hint: Keys
  /** The timeline's count of travels when this was recorded. */
  travels: number
}

/**
 * Both lists are in the order of writing, so the last span names the step that is next. A step has
 * several spans if calls overlapped. What differs between one span's end and the next one's start
 * belongs to no step: loaded data, say.
 */
export interface Timeline {
  done: readonly Span[]
  /** The writes that `undo` made. Redoing is taking one of them out. */
  undone: readonly Span[]
  /** How many times a step has been undone or redone. */
  travels: number
}

export type Direction = 'undo' | 'redo'

export const EMPTY: Timeline = { done: [], undone: [], travels: 0 }

const mergeAll = (from: Values, to: Values, current: Values): Values =>
  current.map((value, index) => merge(from[index], to[index], value))

/** Two neighbours of one step become one span, which leaves out what happened between them. */
function append(spans: Span[], span: Span): Span[] {
  const last = spans.at(-1)
  if (last?.step !== span.step) spans.push(span)
  else spans[spans.length - 1] = { ...span, before: mergeAll(last.after, last.before, span.before) }
  return spans
}

/** Keeps the `limit` steps that wrote last. */
function trim(spans: readonly Span[], limit: number): readonly Span[] {
  if (spans.length <= limit) return spans
  const kept = new Set<StepId>()
  let index = spans.length
  while (index && kept.size < limit) kept.add(spans[--index]!.step)
  if (!index) return spans
  return spans.filter(({ step }) => kept.has(step)).reduce(append, [])
}

const MANY_SPANS = 10
const SPARE_SPANS = 1000

/**
 * Calls that take turns add a span at each turn, which `trim` never drops while they run. Past a
 * bound, the steps with many spans become one. That leaves the others' spans and at most one
 * between each two of them, which is well under the bound.
 */
function joinBusySteps(spans: readonly Span[], limit: number): readonly Span[] {
  if (spans.length <= 2 * MANY_SPANS * limit + SPARE_SPANS) return spans
  const counts = new Map<StepId, number>()
  for (const { step } of spans) counts.set(step, (counts.get(step) ?? 0) + 1)
  const isBusy = ({ step }: Span): boolean => counts.get(step)! > MANY_SPANS
  const { step } = spans.findLast(isBusy)!
  return spans.map((span) => (isBusy(span) ? { ...span, step } : span)).reduce(append, [])
}

/** A new step hides what was undone but does not drop it, since it may yet come to nothing. */
function redoable({ done, undone, travels }: Timeline): readonly Span[] {
  return done.at(-1)?.travels === travels ? [] : undone
}

export function nextStep(timeline: Timeline, direction: Direction): StepId | undefined {
  return (direction === 'undo' ? timeline.done : redoable(timeline)).at(-1)?.step
}

/** The spans and the values as they would be had the step of the first span never written. */
function withoutFirstStep(spans: Span[], values: Values): { rest: Span[]; values: Values } {
  const { step, before: start } = spans[0]!
  const rest: Span[] = []
  // One moment in two forms: as it was, and without the step.
  let actual = start
  let clean = start
  function advance(next: Values): Values {
    clean = mergeAll(actual, clean, next)
    actual = next
    return clean
  }

  for (const span of spans) {
    const before = advance(span.before)
    if (span.step === step) actual = span.after
    else rest.push({ ...span, before, after: advance(span.after) })
  }
  return { rest, values: advance(values) }
}

/** What a history does to its timeline. */
export interface Recorder {
  /** Adds a write to its step. */
  record(timeline: Timeline, write: Omit<Span, 'travels'>): Timeline
  /** Takes a step out of the tree. If that changes anything, the other direction can take it back. */
  travel(timeline: Timeline, trip: Trip, tree: unknown): { timeline: Timeline; tree: unknown }
}

/** One undo or redo. `as` names the step that it adds to the other direction. */
export interface Trip {
  direction: Direction
  step: StepId
  as: StepId
}

export function createRecorder(tracked: Tracked, limit: number): Recorder {
  return {
    record(timeline, write) {
      const { hint } = write
      if (!tracked.differs(write.before, write.after, hint)) return timeline
      const done = append([...timeline.done], { ...write, travels: timeline.travels })
      const { before, after } = done.at(-1)!
      if (before !== write.before && !tracked.differs(before, after, hint)) done.pop()
      // One more than the limit, for the same reason as in `redoable`.
      return { ...timeline, done: joinBusySteps(trim(done, limit + 1), limit + 1) }
    },
    travel(timeline, { direction, step, as }, tree) {
      const done = trim(timeline.done, limit)
      const isUndo = direction === 'undo'
      const [source, target] = isUndo ? [done, redoable(timeline)] : [timeline.undone, done]
      const first = source.findIndex((span) => span.step === step)
      // In a replay, the step may have been rolled back.
      if (first < 0) return { timeline, tree }

      const before = tracked.read(tree)
      const { rest, values } = withoutFirstStep(source.slice(first), before)
      const later = rest.filter((span) => tracked.differs(span.before, span.after, span.hint))
      const left = [...source.slice(0, first), ...later]
      const edited = tracked.write(tree, values)
      const after = tracked.read(edited)
      const { travels } = timeline
      const { hint } = source[first]!
      const changes = tracked.differs(before, after, hint)
      const filed = changes ? [...target, { step: as, before, after, hint, travels }] : target
      return {
        tree: changes ? edited : tree,
        timeline: {
          done: isUndo ? left : filed,
          undone: isUndo ? filed : left,
          travels: travels + 1,
        },
      }
    },
  }
}
