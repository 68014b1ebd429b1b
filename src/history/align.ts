import { isImmutable, Seq } from 'immutable'
import { isPlainObject, readKey } from '../state/entries'
import { isSame } from './isSame'

// A list has no keys, and its indexes shift. This file finds out which items of several versions
// of a list are the same item, so that lists can be merged like Maps.

/** An item of one version. Items of different versions that share a key are the same item. */
export interface Item {
  key: number | undefined
  value: unknown
}

/** The `id` field, which says what an item is however the rest of it changes. */
export function idOf(value: unknown): string | undefined {
  const id = readKey(value, 'id')
  return typeof id === 'string' || typeof id === 'number' ? `${id}` : undefined
}

const MAX_DIGESTED = 100

/** A short text that equal values share, and most unequal ones do not. */
function digest(value: unknown, depth = 2): string {
  if (typeof value !== 'object' || !value) return String(value)
  if (value instanceof Date) return `${+value}`
  if (!depth || !(isImmutable(value) || Array.isArray(value) || isPlainObject(value))) return ''
  // All of these can be read as entries.
  const entries = Seq(value as Record<string, unknown>).toKeyedSeq()
  if ((entries.size ?? Infinity) > MAX_DIGESTED) return ''
  const parts = entries.map((item, key) => `${digest(key, 0)}:${digest(item, depth - 1)}`)
  return parts.valueSeq().sort().join()
}

const labelOf = ({ value }: Item): string => idOf(value) ?? digest(value)

const isMatch = (a: Item, b: Item): boolean =>
  idOf(a.value) === idOf(b.value) && (idOf(a.value) !== undefined || isSame(a.value, b.value))

/** Gives each of `items` the key of a `known` item with its id or value. Returns those left over. */
function matchAlike(known: Item[], items: Item[]): Set<Item> {
  const unmatched = new Set(known)
  const byLabel = new Map<string, Set<Item>>()
  for (const item of known) {
    const label = labelOf(item)
    byLabel.set(label, (byLabel.get(label) ?? new Set<Item>()).add(item))
  }
  for (const item of items) {
    const candidates = byLabel.get(labelOf(item))
    for (const candidate of candidates ?? []) {
      if (!isMatch(candidate, item)) continue
      item.key = candidate.key
      candidates!.delete(candidate)
      unmatched.delete(candidate)
      break
    }
  }
  return unmatched
}

const hasRepeats = (items: Item[]): boolean => new Set(items.map(labelOf)).size < items.length

/** Whether the places of the items say which is which, as in a row of cells, whose values do not. */
function isPositional(base: Item[], items: Item[]): boolean {
  const hasId = ({ value }: Item): boolean => idOf(value) !== undefined
  if (base.length !== items.length || base.some(hasId) || items.some(hasId)) return false
  // A single changed place cannot be a move.
  const changed = items.filter((item, index) => !isSame(item.value, base[index]!.value))
  return changed.length < 2 || hasRepeats(base) || hasRepeats(items)
}

/** Gives `items` the keys that they have in `base`, where each key is the item's index. */
function matchVersion(base: Item[], items: Item[]): void {
  if (isPositional(base, items)) return items.forEach((item, index) => (item.key = index))

  const shared = Math.min(base.length, items.length)
  let head = 0
  let tail = 0
  for (; head < shared && isMatch(base[head]!, items[head]!); head++) items[head]!.key = head
  for (; head + tail < shared && isMatch(base.at(~tail)!, items.at(~tail)!); tail++) {
    items.at(~tail)!.key = base.at(~tail)!.key
  }
  const middle = (list: Item[]): Item[] => list.slice(head, list.length - tail)
  const gone = matchAlike(middle(base), middle(items))

  // A new item where an old one has gone is that item, edited, unless an id says otherwise.
  let previous = head - 1
  for (const item of middle(items)) {
    const old = base[previous + 1]
    const isAnonymous = (idOf(item.value) ?? idOf(old?.value)) === undefined
    if (item.key === undefined && isAnonymous && old && gone.delete(old)) item.key = old.key
    previous = item.key ?? previous
  }
}

/** The items of a list and of two versions made from it, each with a key. */
export function align(lists: unknown[][]): Item[][] {
  const versions = lists.map((list) =>
    Array.from(list, (value): Item => ({ key: undefined, value })),
  )
  const [base = [], first = [], second = []] = versions
  const withoutKey = (items: Item[]): Item[] => items.filter(({ key }) => key === undefined)
  let nextKey = 0
  const giveKeys = (items: Item[]): void => items.forEach((item) => (item.key ??= nextKey++))

  giveKeys(base)
  matchVersion(base, first)
  matchVersion(base, second)
  // What both versions have added is one item.
  const added = withoutKey(first)
  giveKeys(added)
  matchAlike(added, withoutKey(second))
  giveKeys(second)
  return versions
}
