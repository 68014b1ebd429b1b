import { isSequence, readKey } from './entries'
import { contentsOf, digest, isReference, isSame } from './isSame'

// A list has no keys, and its indexes shift. This file finds out which items of two versions of a
// list are the same item, so that a change can follow its item.

/** For each item of a list, its index in an earlier version, or `undefined` if it is new. */
export type Origins = (number | undefined)[]

/** The `id` field, which says what an item is however the rest of it changes. */
export function idOf(value: unknown): string | undefined {
  const id = readKey(value, 'id')
  return typeof id === 'string' || typeof id === 'number' ? `${id}` : undefined
}

export const hasId = (value: unknown): boolean => idOf(value) !== undefined

/** Whether two items with one id hold different things, as when two tabs each took the next number. */
export function areNamesakes(a: unknown, b: unknown): boolean {
  if (!/^\D*\d+$/.test(idOf(a) ?? '')) return false
  const fields = new Map(contentsOf(b))
  // A flag that differs is more likely one tab's edit of a row that both have from the server.
  return !!contentsOf(a)?.some(
    ([key, value]) =>
      typeof value !== 'boolean' && fields.has(key) && !isSame(value, fields.get(key)),
  )
}

/** Whether they differ in nothing but their ids, and hold more than that. */
export function differOnlyInId(a: unknown, b: unknown): boolean {
  const [one, other] = [a, b].map((item) => contentsOf(item)?.filter(([key]) => key !== 'id'))
  return !!one?.length && isSame(one, other)
}

const labelOf = (value: unknown): string => idOf(value) ?? digest(value)

const isMatch = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) || (idOf(a) === idOf(b) && (hasId(a) || isSame(a, b)))

/** Pairs the items that have the same id or, without one, the same value. Each is paired once. */
export function matchAlike(base: readonly unknown[], list: readonly unknown[]): Origins {
  const byLabel = new Map<string, Set<number>>()
  base.forEach((item, index) => {
    const label = labelOf(item)
    byLabel.set(label, (byLabel.get(label) ?? new Set<number>()).add(index))
  })
  function take(item: unknown, fits: typeof isMatch, least: number): number | undefined {
    const candidates = byLabel.get(labelOf(item))
    if (!candidates || candidates.size < least) return undefined
    for (const index of candidates) {
      if (fits(base[index], item) && candidates.delete(index)) return index
    }
  }
  // Where several have one id, the unchanged ones choose first.
  const unchanged = list.map((item) => (hasId(item) ? take(item, isSame, 2) : undefined))
  return list.map((item, index) => unchanged[index] ?? take(item, isMatch, 1))
}

function fieldsOf(item: unknown): string[] {
  const entries = hasId(item) || isSequence(item) ? [] : (contentsOf(item) ?? [])
  const telling = entries.filter(([, value]) => typeof value !== 'boolean')
  return telling.map(([key, value]) => `${digest(key)}:${digest(value)}`)
}

/** Its fields that hold a text, if it has any. Rows often share a number, but no text. */
function textsOf(item: unknown): string[] {
  const texts = contentsOf(item)?.filter(([, value]) => typeof value === 'string' && value) ?? []
  return fieldsOf(texts.length && !hasId(item) ? new Map(texts) : item)
}

/** Whether too little says that the item is an edit of the old one. */
export function isGuess(old: unknown, item: unknown): boolean {
  const fields = new Set(fieldsOf(old))
  return !isMatch(old, item) && !textsOf(item).some((field) => fields.has(field))
}

/** Pairs the new items without an id with those that have gone, as edited. `all` is the whole old list. */
function matchEdited(
  base: unknown[],
  list: unknown[],
  origins: Origins,
  all: readonly unknown[],
): void {
  if (!origins.includes(undefined)) return
  const gone = new Set(base.keys())
  origins.forEach((origin) => gone.delete(origin!))

  // First by their fields: one that a single old item had speaks for that item, and a text twice.
  const owners = new Map<string, number>()
  for (const index of gone) for (const field of fieldsOf(base[index])) owners.set(field, index)
  const met = new Set<string>()
  for (const field of owners.size ? all.flatMap(fieldsOf) : []) {
    if (met.has(field)) owners.delete(field)
    met.add(field)
  }
  const claims = list.flatMap((item, index) => {
    const fields = origins[index] === undefined ? [...fieldsOf(item), ...textsOf(item)] : []
    const cast = fields.flatMap((field) => owners.get(field) ?? []).sort((a, b) => a - b)
    // A majority, if there is one, holds the middle.
    const owner = cast[cast.length >> 1]!
    const votes = cast.filter((vote) => vote === owner).length
    return 2 * votes > cast.length ? { index, owner, votes } : []
  })
  claims.sort((a, b) => b.votes - a.votes)
  for (const { index, owner } of claims) if (gone.delete(owner)) origins[index] = owner

  // Then by their place.
  let next = 0
  list.forEach((item, index) => {
    const isAnonymous = origins[index] === undefined && !hasId(item) && !hasId(base[next])
    if (isAnonymous && gone.delete(next)) origins[index] = next
    next = (origins[index] ?? next - 1) + 1
  })
}

const hasRepeats = (list: readonly unknown[]): boolean =>
  new Set(list.map(labelOf)).size < list.length

/** Whether it has empty cells, or a value that fills most of it. */
function isBoard(list: readonly unknown[]): boolean {
  const labels = list.map((item) => (isReference(item) ? '' : labelOf(item))).sort()
  const middle = labels[labels.length >> 1]
  const count = labels.filter((label) => label && label === middle).length
  return list.some((item) => !item) || (count > 2 && 2 * count > list.length)
}

function isSorted(list: readonly unknown[]): boolean {
  const [values, rest] = [list, list.slice(1)] as [number[], number[]]
  return (
    rest.every((next, at) => next >= values[at]!) || rest.every((next, at) => next <= values[at]!)
  )
}

/** Whether the places of the items say which is which, as in a row of cells, whose values do not. */
function isPositional(
  base: readonly unknown[],
  list: readonly unknown[],
  mayBeBoard: boolean,
): boolean {
  if (base.length !== list.length || base.some(hasId) || list.some(hasId)) return false
  const changed = [...list.keys()].filter((index) => !isSame(list[index], base[index]))
  // A single changed place cannot be a move.
  if (changed.length < 2) return true
  if (!hasRepeats(base) && !hasRepeats(list)) return false
  // A sort or a shift fills these places mostly with what they held before.
  const [old, next] = [base, list].map((items) => changed.map((index) => items[index]))
  const moved = matchAlike(old!, next!).filter((at) => at !== undefined).length
  const isSort = moved === changed.length && isSorted(list)
  return (mayBeBoard && isBoard(base) && !isSort) || 2 * moved <= changed.length
}

/** Whether it is a log of a fixed length, which has dropped its first item for a new last one. */
function hasSlid(base: readonly unknown[], list: readonly unknown[]): boolean {
  if (!isSame(base.slice(1), list.slice(0, -1)) || isMatch(base[0], list.at(-1))) return false
  // Fewer changed places are more likely writes to cells.
  return list.filter((item, at) => !isSame(item, base[at])).length > 2
}

/** Finds the items of `list` in `base`: by id, else by value, else by their fields, else by place. */
export function align(
  base: readonly unknown[],
  list: readonly unknown[],
  mayBeBoard = true,
): Origins {
  if (hasSlid(base, list)) return list.map((_, at) => (at + 1 < base.length ? at + 1 : undefined))
  if (isPositional(base, list, mayBeBoard)) return [...list.keys()]
  // Among items that share an id, the first match may be the wrong one.
  const shared = hasRepeats(base.filter(hasId)) ? 0 : Math.min(base.length, list.length)
  let head = 0
  let tail = 0
  while (head < shared && isMatch(base[head], list[head])) head++
  while (head + tail < shared && isMatch(base.at(~tail), list.at(~tail))) tail++

  const [old, middle] = [base.slice(head, base.length - tail), list.slice(head, list.length - tail)]
  const origins = matchAlike(old, middle)
  matchEdited(old, middle, origins, base)
  return list.map((_, index) => {
    if (index < head) return index
    if (index >= list.length - tail) return index + base.length - list.length
    const origin = origins[index - head]
    return origin === undefined ? origin : origin + head
  })
}
