import type { Map as ImmutableMap } from 'immutable'
import { areNamesakes, hasId, matchAlike } from './align'
import type { Origins } from './align'
import { isList, isMap, isOrdered, isRecord, isSet, isStack } from './collections'
import { sizeOf } from './diff'
import { isPlainObject, isSequence } from './entries'
import { withEntries } from './gaps'
import { contentsOf, isReference } from './isSame'
import { pairItems } from './pairing'
import type { AreDistinct, Ways } from './pairing'

// The merge sees every kind of container as values in slots. A slot stands for one entry in all three
// versions: it is the entry's key, or a token where keys shift or are objects, which copies do not share.

export interface Version {
  /** In the container's order. */
  values: Map<unknown, unknown>
  /** The key or index in this version of each slot that is a token. */
  keys: Map<unknown, unknown>
}

export type Versions = [from: Version, to: Version, current: Version]

type Entry = [key: unknown, value: unknown]

const MAX_GAPS = 1000

/** A list that is nearly all gaps is a table by number, and is merged by its entries. */
function isSparse(value: unknown): boolean {
  if (isList(value))
    return value.size > MAX_GAPS && value.size - contentsOf(value)!.length > MAX_GAPS
  return (
    Array.isArray(value) &&
    value.includes(undefined) &&
    value.length - Object.keys(value).length > MAX_GAPS
  )
}

/** A container of the same kind with nothing in it, or `undefined` if the merge cannot open the value. */
export function emptied(value: unknown): object | undefined {
  if (isList(value) || isMap(value) || isSet(value) || isRecord(value)) return value.clear()
  if (isStack(value)) return value.clear()
  if (isPlainObject(value)) return Object.create(Object.getPrototypeOf(value))
  if (Array.isArray(value)) return []
  // A subclass may hold more than its entries.
  if (isReference(value) && value.constructor === Map) return new Map()
  if (isReference(value) && value.constructor === Set) return new Set()
}

/** Without the items, if it is a list, a Set or an OrderedMap, or holds nothing but those. */
export function hollow(value: unknown): unknown {
  const empty = emptied(value)
  if (!empty || isSequence(value) || isOrdered(value) || isSet(value) || value instanceof Set)
    return empty
  const entries = contentsOf(value)!.map(([key, item]): Entry => [key, hollow(item)])
  return entries.every(([, item]) => item) && close(value, entries, false)
}

/** A token for each of `names`, which are the items of three lists or the object keys of three Maps. */
function tokenize(names: unknown[][], origins: Origins[], areDistinct?: AreDistinct): object[][] {
  const [base, to, current] = names as [unknown[], unknown[], unknown[]]
  const known = base.map(() => ({}))
  const [toTokens, currentTokens] = origins.map((own) => own.map((at) => known[at!] ?? {}))
  const [toAdded, currentAdded] = origins.map((own) =>
    [...own.keys()].filter((at) => own[at] === undefined),
  ) as [number[], number[]]
  const twins = matchAlike(
    toAdded.map((at) => to[at]),
    currentAdded.map((at) => current[at]),
  )
  currentAdded.forEach((at, index) => {
    const twin = toAdded[twins[index]!]
    if (twin === undefined) return
    const [one, other] = [to[twin], current[at]]
    const isOne = hasId(one) ? !areNamesakes(one, other) : isReference(one) && one === other
    if (isOne || !areDistinct?.()) currentTokens![at] = toTokens![twin]!
  })
  return [known, toTokens!, currentTokens!]
}

function openLists(lists: unknown[][], areDistinct?: AreDistinct, ways?: Ways): Version[] {
  const [base = [], ...sides] = lists
  const origins = pairItems(base, sides, areDistinct, ways)
  return tokenize(lists, origins, areDistinct).map((tokens, version) => ({
    values: new Map(tokens.map((token, index) => [token, lists[version]![index]])),
    keys: new Map(tokens.map((token, index) => [token, index])),
  }))
}

function openKeyed(contents: Entry[][]): Version[] {
  const names = contents.map((entries) => entries.map(([key]) => key).filter(isReference))
  const [base = [], ...sides] = names
  const origins = sides.map((keys) => matchAlike(base, keys))
  return tokenize(names, origins).map((tokens, version) => {
    const slots = new Map<unknown, object>(tokens.map((token, at) => [names[version]![at], token]))
    const values = new Map<unknown, unknown>()
    for (const [key, value] of contents[version]!) values.set(slots.get(key) ?? key, value)
    return { values, keys: new Map([...slots].map(([key, token]) => [token, key])) }
  })
}

/** Whether it is a table by number: both sides have written only by index, and one beyond a gap. */
function isTable([base, ...sides]: unknown[], ways?: Ways): boolean {
  const end = sizeOf(base as unknown[])
  const hasGap = (list: unknown): boolean => (list as unknown[]).slice(end).includes(undefined)
  return !!ways?.every(({ indexes }) => indexes) && sides.some(hasGap)
}

/** Three containers of one kind, and whether they are lists. */
export function open(
  containers: unknown[],
  areDistinct?: AreDistinct,
  ways?: Ways,
): { versions: Versions; isIndexed: boolean } {
  const isIndexed =
    isStack(containers[0]) ||
    (isSequence(containers[0]) && !containers.some(isSparse) && !isTable(containers, ways))
  const versions = isIndexed
    ? openLists(
        containers.map((list) => [...(list as Iterable<unknown>)]),
        areDistinct,
        ways,
      )
    : openKeyed(containers.map((container) => contentsOf(container)!))
  return { versions: versions as Versions, isIndexed }
}

/** Whether the order of a container's entries is a part of its value, or at least to be kept. */
export const hasOrder = (value: unknown): boolean =>
  isMap(value) || isSet(value) ? isOrdered(value) : !isRecord(value)

/** Changes only what differs, so that the result shares the rest with `model`. */
function update(model: ImmutableMap<unknown, unknown>, entries: Entry[]): unknown {
  const kept = new Set(entries.map(([key]) => key))
  const staying = [...model.keys()].filter((key) => kept.has(key))
  const isMoved = isOrdered(model) && staying.some((key, index) => key !== entries[index]![0])
  let result = isMoved ? model.clear() : model
  for (const key of result.keys()) if (!kept.has(key)) result = result.remove(key)
  return result.withMutations((map) => entries.forEach(([key, value]) => map.set(key, value)))
}

/** A container of the same kind as `model`. */
export function close(model: unknown, entries: Entry[], isIndexed: boolean): unknown {
  const values = entries.map(([, value]) => value)
  if (isList(model) && isIndexed) return model.clear().concat(values)
  if (isList(model)) return withEntries(model.clear(), entries as [number, unknown][])
  if (isStack(model)) return model.clear().pushAll(values)
  if (isIndexed) return values
  if (isSet(model)) return model.clear().union(values)
  if (model instanceof Set) return new Set(values)
  if (model instanceof Map) return new Map(entries)
  if (isMap(model)) return update(model, entries)
  const fields = Object.fromEntries(entries as [string, unknown][])
  if (isRecord(model)) return model.merge(fields)
  if (Array.isArray(model)) return Object.assign([], fields)
  return Object.setPrototypeOf(fields, Object.getPrototypeOf(model))
}
