import type { Entry } from './recorder'

export interface Line {
  entry: Entry
  /** How many of the calls that led to this one are listed above it. */
  depth: number
}

/** Puts each call under the one that fired it. Bare writes stay in their place in time. */
export function nest(entries: Entry[]): Line[] {
  const fired = new Map<number | undefined, Entry[]>(entries.map(({ id }) => [id, []]))
  const roots: Entry[] = []
  for (const entry of entries) {
    const siblings = (entry.call && fired.get(entry.firedBy?.id)) ?? roots
    siblings.push(entry)
  }
  // A loop, not recursion: calls that each fire the next form a chain of any length.
  const lines: Line[] = []
  const pending = roots.reverse().map((entry) => ({ entry, depth: 0 }))
  for (let line = pending.pop(); line; line = pending.pop()) {
    lines.push(line)
    const depth = line.depth + 1
    for (const entry of fired.get(line.entry.id)!.reverse()) pending.push({ entry, depth })
  }
  return lines
}

export interface Axis {
  /** Where a time within one of the entries lies, from 0 to 1. */
  at(time: number): number
  /** Where a pause was cut out. */
  cuts: number[]
  /** The time that the axis covers, without those pauses. */
  span: number
}

/** Calls of a few milliseconds should look short, not fill the axis. */
const MIN_SPAN = 50

/** A time axis without the pauses in which none of the entries ran, which would dwarf the bars. */
export function createAxis(entries: Entry[], now: number): Axis {
  const bursts: { start: number; end: number; offset: number }[] = []
  for (const { start, end = now } of [...entries].sort((a, b) => a.start - b.start)) {
    const last = bursts.at(-1)
    if (last && start <= last.end + MIN_SPAN) last.end = Math.max(last.end, end)
    else bursts.push({ start, end, offset: 0 })
  }
  const span = bursts.reduce((sum, { start, end }) => sum + end - start, 0)
  const gap = Math.max(span, MIN_SPAN) * 0.04
  let length = 0
  for (const burst of bursts) {
    burst.offset = length
    length += burst.end - burst.start + gap
  }
  length = Math.max(length - gap, MIN_SPAN)

  return {
    at(time) {
      const burst = bursts.findLast(({ start }) => start <= time)
      return burst ? (burst.offset + time - burst.start) / length : 0
    },
    cuts: bursts.slice(1).map(({ offset }) => (offset - gap / 2) / length),
    span,
  }
}
