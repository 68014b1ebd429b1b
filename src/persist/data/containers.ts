import { isList, isMap, isOrderedMap, isRecord } from 'immutable'
import { entriesOf, isSameKind } from '../../state/diff'
import { isNativeMap, isPlainObject, isSequence } from '../../state/entries'
import { isSame } from '../../state/isSame'
import type { Key } from '../../state/path'
import { indexesOf, isSparseList } from '../encoding/collections'
import type { AnyRecord } from '../encoding/records'

export type Entry = readonly [key: Key, value: unknown]

/** By the key as a string, so that `5` in one tree meets `'5'` in another. */
export type Entries = Map<string, Entry>

export const hasFields = (value: unknown): boolean => isRecord(value) || isPlainObject(value)

function entriesIn(value: unknown): Iterable<Entry> | undefined {
  if (isSequence(value)) {
    return (isList(value) ? isSparseList(value) : indexesOf(value)) ? undefined : value.entries()
  }
  if (!isNativeMap(value)) return entriesOf(value)
  const hasNames = [...value.keys()].every((key) => typeof key === 'string')
  return hasNames ? (value as Map<string, unknown>) : undefined
}

/** The entries of a value that paths lead into, or `undefined` for any other. */
export function open(value: unknown): Entries | undefined {
  const entries = entriesIn(value)
  if (!entries) return undefined
  const result: Entries = new Map()
  for (const entry of entries) result.set(`${entry[0]}`, entry)
  return result
}

/** A container like `model` with these entries. */
export function rebuild(model: unknown, entries: Entry[]): unknown {
  if (isSequence(model)) {
    const items = entries.map(([, value]) => value)
    return isList(model) ? model.clear().concat(items) : items
  }
  if (isRecord(model)) {
    return entries.reduce((made, [key, value]) => made.set(`${key}`, value), model as AnyRecord)
  }
  if (isMap(model)) {
    return model.clear().withMutations((map) => entries.forEach((entry) => map.set(...entry)))
  }
  if (model instanceof Map) return new Map(entries)
  return Object.setPrototypeOf(Object.fromEntries(entries), Object.getPrototypeOf(model))
}

/**
 * `next`, which was decoded, with each part that equals its place in `old` taken from there. Without
 * this it would all look changed, and everything would render.
 */
export function share(old: unknown, next: unknown): unknown {
  if (Object.is(old, next) || !isSameKind(old, next)) return next
  const before = open(old)
  const after = before && open(next)
  if (!before || !after) return isSame(old, next) ? old : next

  const order = isOrderedMap(next) || !isMap(next) ? before.keys() : undefined
  let isEqual = before.size === after.size
  let isAsGiven = true
  const entries = [...after].map(([name, [key, value]]): Entry => {
    const former = before.get(name)
    const shared = former ? share(former[1], value) : value
    isEqual &&= former?.[0] === key && Object.is(shared, former[1])
    isEqual &&= !order || order.next().value === name
    isAsGiven &&= Object.is(shared, value)
    return [key, shared]
  })
  return isEqual ? old : isAsGiven ? next : rebuild(next, entries)
}
