import type { List } from 'immutable'

// Immutable has no way to skip the gaps of a List, and one write can make millions of them. So a List
// that is nearly all gaps is read once, and not at all if it was made here.

type Entry = [index: number, item: unknown]

const known = new WeakMap<object, Entry[]>()

/** The entries that are no gaps, and the last, which gives the List its size. Do not change them. */
export function filledIn(list: List<unknown>): Entry[] {
  const entries = known.get(list) ?? []
  if (entries.length) return entries
  list.forEach((item, index) => {
    if (item !== undefined || index === list.size - 1) entries.push([index, item])
  })
  if (entries.length * 10 < list.size) known.set(list, entries)
  return entries
}

/** An empty List with these entries put in. */
export function withEntries(empty: List<unknown>, entries: Entry[]): List<unknown> {
  const list = entries.reduce((made, [index, item]) => made.set(index, item), empty)
  const isPlain = entries.every(
    ([index, item], at) => item !== undefined && index > (entries[at - 1]?.[0] ?? -1),
  )
  if (isPlain) known.set(list, entries)
  return list
}
