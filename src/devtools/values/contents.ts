import { shapeOf } from '../../inspect/shape'
import type { Shape } from '../../inspect/shape'

export type Entry = readonly [key: unknown, value: unknown]

/** An object's entries, or the text that stands for it. An actor is text: it leads to the unmasked state. */
export function contentsOf(value: object): Shape | string {
  try {
    const shape = shapeOf(value)
    if (typeof shape === 'string' || !(value instanceof Error)) return shape
    // The other tools leave the stack out to keep their messages small.
    return { ...shape, size: shape.size + 1, entries: [...shape.entries, ['stack', value.stack]] }
  } catch {
    return '[unreadable]'
  }
}

/** The entries from `from` up to `to`. If a getter throws, they end with what it threw. */
export function entriesOf(value: object, from: number, to: number): Entry[] {
  const shape = contentsOf(value)
  const entries: Entry[] = []
  let index = 0
  try {
    for (const entry of typeof shape === 'string' ? [] : shape.entries) {
      if (index >= from) entries.push(entry)
      if (++index >= to) break
    }
  } catch (error) {
    entries.push(['(a getter threw)', error])
  }
  return entries
}
