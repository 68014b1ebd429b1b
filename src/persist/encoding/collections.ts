import * as Immutable from 'immutable'
import { isPlainObject } from '../../state/entries'
import { filledIn, withEntries } from '../../state/gaps'
import { checkSize, flatten, MAX_VALUES, pairs, unzip } from './walk'
import type { Branch } from './walk'

type AnyCollection = Immutable.Collection<unknown, unknown>

interface Kind {
  is(value: object): boolean
  isKeyed?: boolean
  build(items: unknown[]): unknown
}

/** Whether it is long, and nearly all gaps. */
export function isSparseList(value: unknown): boolean {
  if (!Immutable.isList(value) || value.size < 10_000) return false
  checkSize(value.size)
  // A look at places spread all over it spares a full List the count.
  const hasGap = Immutable.Range(1, 32).some(
    (step) => value.get(Math.floor(((step * 0.618034) % 1) * value.size)) === undefined,
  )
  return hasGap && filledIn(value).length <= value.size / 10
}

function buildSparseList(items: unknown[]): unknown {
  const entries = pairs<number>(items)
  for (const [index] of entries) checkSize(index)
  return withEntries(Immutable.List(), entries)
}

/** By the name that the stored format gives them. The first that fits a value is its kind. */
export const KINDS = new Map<unknown, Kind>(
  Object.entries<Kind>({
    SparseList: { is: isSparseList, isKeyed: true, build: buildSparseList },
    List: { is: Immutable.isList, build: (items) => Immutable.List(items) },
    OrderedMap: {
      is: Immutable.isOrderedMap,
      isKeyed: true,
      build: (items) => Immutable.OrderedMap(pairs(items)),
    },
    Map: { is: Immutable.isMap, isKeyed: true, build: (items) => Immutable.Map(pairs(items)) },
    OrderedSet: { is: Immutable.isOrderedSet, build: (items) => Immutable.OrderedSet(items) },
    Set: { is: Immutable.isSet, build: (items) => Immutable.Set(items) },
    Stack: { is: Immutable.isStack, build: (items) => Immutable.Stack(items) },
    KeyedSeq: {
      is: Immutable.isKeyed,
      isKeyed: true,
      build: (items) => Immutable.Seq.Keyed(pairs(items)),
    },
    IndexedSeq: { is: Immutable.isIndexed, build: (items) => Immutable.Seq.Indexed(items) },
    SetSeq: { is: Immutable.isCollection, build: (items) => Immutable.Seq.Set(items) },
  }),
)

/** Takes an Immutable collection apart, and names its kind. `isDense`: as format 1 has it. */
export function openCollection(
  value: AnyCollection,
  isDense?: boolean,
): { kind: unknown; keys?: unknown[]; values: unknown[] } {
  const [kind, { isKeyed }] = [...KINDS].slice(isDense ? 1 : 0).find(([, { is }]) => is(value))!
  // A lazy Seq does not know its size, and may have no end.
  const { size = value.take(MAX_VALUES + 1).count() } = value as { size?: number }
  checkSize(size)
  if (kind === 'SparseList') return { kind, ...unzip(filledIn(value as Immutable.List<unknown>)) }
  // Of their final length at once: growing a big array takes longer than filling it.
  const [keys, values] = [isKeyed ? new Array<unknown>(size) : undefined, new Array<unknown>(size)]
  let at = 0
  value.forEach((item, key) => {
    if (keys) keys[at] = key
    values[at++] = item
  })
  return { kind, keys, values }
}

/** The indexes that an array with gaps holds, or `undefined` if it has none. */
export function indexesOf(array: unknown[]): number[] | undefined {
  // Gaps cost nothing here, but the app may not expect more of them than a time in seconds makes.
  if (array.length > 2 ** 31) checkSize(array.length)
  if (!array.includes(undefined)) return undefined
  const indexes = Object.keys(array).map(Number).filter(Number.isInteger)
  return indexes.length < array.length ? indexes : undefined
}

function openArray(array: unknown[]): Branch {
  const indexes = indexesOf(array)
  if (!indexes) return { items: array, close: (items) => items }
  return {
    items: indexes.flatMap((index) => [index, array[index]]),
    isKeyed: true,
    close(items) {
      // Setting `length` would have the engine make room for every gap.
      const last = array.length - 1
      const copy = Object.assign([], { [last]: 0 })
      delete copy[last]
      return Object.assign(copy, Object.fromEntries(pairs(items)))
    },
  }
}

/** Opens the containers that JavaScript brings. */
export function openNative(value: object): Branch | undefined {
  if (Array.isArray(value)) return openArray(value)
  if (value instanceof Set) return { items: [...value], close: (items) => new Set(items) }
  if (value instanceof Map) {
    return { items: flatten(value), isKeyed: true, close: (items) => new Map(pairs(items)) }
  }
  if (!isPlainObject(value)) return undefined
  const entries = Object.entries(value)
  return {
    items: flatten(entries),
    isKeyed: true,
    close(items) {
      if (entries.every(([, item], at) => Object.is(item, items[2 * at + 1]))) return value
      return Object.setPrototypeOf(Object.fromEntries(pairs(items)), Object.getPrototypeOf(value))
    },
  }
}

/** Opens any container, to be put together as it was. */
export function openAny(value: object): Branch | undefined {
  if (isPlainObject(value) || !Immutable.isImmutable(value)) return openNative(value)
  if (!Immutable.isRecord(value)) {
    const { kind, keys, values } = openCollection(value as AnyCollection)
    const items = keys ? keys.flatMap((key, at) => [key, values[at]]) : values
    return { items, isKeyed: !!keys, close: KINDS.get(kind)!.build }
  }
  const close = (items: unknown[]): unknown => value.merge(pairs<string>(items))
  return { items: flatten(value), isKeyed: true, close }
}
