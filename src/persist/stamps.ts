import type { Keys } from '../state/path'

// A stamp says when a write was made, in µs since 1970. 0 stands for "long ago".

/** When paths were last written. A path without a stamp has that of the nearest one above it. */
export interface Stamps {
  at: number
  /** By the key as a string. */
  below: Map<string, Stamps>
}

/** One path in the stored format. */
export type StampRow = [at: number, ...keys: string[]]

export const noStamps = (): Stamps => ({ at: 0, below: new Map() })

// Shared by all stores of a page, so that it also orders their writes within one millisecond.
let lastReading = 0

/** The present, and later than `floor`: an answer to a write follows it, whatever the clock does. */
export function nextStamp(floor: number): number {
  lastReading = Math.max(Date.now() * 1000, lastReading + 1)
  return Math.max(lastReading, floor + 1)
}

export function isStamp(value: unknown): value is number {
  // A little below the largest safe integer, which leaves room to count on.
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) < 9e15
}

/** Notes that the value at a path was replaced, with all that is in it. */
export function stamp(stamps: Stamps, keys: Keys, at: number): void {
  let node = stamps
  for (const key of keys) {
    const child = node.below.get(`${key}`) ?? noStamps()
    node.below.set(`${key}`, child)
    node = child
  }
  node.at = at
  node.below.clear()
}

export function newest(stamps: Stamps | undefined): number {
  let at = stamps?.at ?? 0
  stamps?.below.forEach((child) => (at = Math.max(at, newest(child))))
  return at
}

/** Parents come before what is in them. */
export function toRows(stamps: Stamps, keys: string[] = [], rows: StampRow[] = []): StampRow[] {
  if (stamps.at) rows.push([stamps.at, ...keys])
  stamps.below.forEach((child, key) => toRows(child, [...keys, key], rows))
  return rows
}

export function fromRows(rows: StampRow[]): Stamps {
  const stamps = noStamps()
  for (const [at, ...keys] of rows) stamp(stamps, keys, at)
  return stamps
}
