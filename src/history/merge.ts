import {
  is,
  isList,
  isMap,
  isOrdered,
  isRecord,
  isSet,
  Map as ImmutableMap,
  OrderedMap,
} from 'immutable'
import type { List } from 'immutable'
import { isSameKind } from '../state/diff'
import { isPlainObject, isSequence } from '../state/entries'
import { align, idOf } from './align'
import { isSame } from './isSame'

/** Stands for an entry that is not there, which differs from one that holds `undefined`. */
export const MISSING = Symbol('missing')

type Entries = ImmutableMap<unknown, unknown>

/** Any container but a list, as a Map. A Set's members are their own keys. */
function toEntries(value: unknown): Entries | undefined {
  if (isMap(value)) return value
  if (isRecord(value)) return ImmutableMap(value.toSeq())
  if (isSet(value)) return (isOrdered(value) ? OrderedMap() : ImmutableMap()).merge(value.entries())
  return isPlainObject(value) ? OrderedMap(Object.entries(value)) : undefined
}

/** A container of the same kind as `model`. */
function fromEntries(entries: Entries, model: unknown): unknown {
  if (isMap(model)) return entries
  if (isRecord(model)) return model.merge(entries as ImmutableMap<string, never>)
  if (isSet(model)) return model.clear().union(entries.keys())
  if (isList(model)) return entries.toList()
  if (Array.isArray(model)) return [...entries.values()]
  return Object.setPrototypeOf(Object.fromEntries(entries), Object.getPrototypeOf(model))
}

/** Whether the keys that both have come in another order. */
function isReordered(a: Entries, b: Entries): boolean {
  // Most often nothing has come or gone, and no key has to be looked up.
  const inStep = b.keys()
  if (a.every((_, key) => key === inStep.next().value)) return false
  const others = b.keySeq().filter((key) => a.has(key))
  const next = others.values()
  return a.some((_, key) => b.has(key) && !is(key, next.next().value))
}

/** Puts `entries` in the order of `lead`. A key that it lacks follows what it follows in `other`. */
function arrange(entries: Entries, lead: Entries, other: Entries): Entries {
  const followers = ImmutableMap<unknown, unknown[]>().asMutable()
  let run: unknown[] = []
  const order = run
  for (const key of other.keys()) {
    if (lead.has(key)) followers.set(key, (run = []))
    else run.push(key)
  }
  for (const key of lead.keys()) {
    order.push(key)
    followers.get(key)?.forEach((follower) => order.push(follower))
  }
  const kept = order.filter((key) => entries.has(key))
  const arranged = OrderedMap(kept.map((key): [unknown, unknown] => [key, entries.get(key)]))
  return isReordered(entries, arranged) ? arranged : entries
}

function mergeEntries(from: Entries, to: Entries, current: Entries, above: unknown[]): Entries {
  let entries = current
  function mergeKey(key: unknown): void {
    const now = current.get(key, MISSING)
    const value = merge(from.get(key, MISSING), to.get(key, MISSING), now, above)
    if (Object.is(value, now)) return
    entries = value === MISSING ? entries.remove(key) : entries.set(key, value)
  }
  for (const [key, value] of from) if (!Object.is(value, to.get(key, MISSING))) mergeKey(key)
  const added = [...to.keys()].filter((key) => !from.has(key))
  added.forEach(mergeKey)

  if (!isOrdered(current)) return entries
  const takesOrder = isReordered(from, to) && !isReordered(from, current)
  if (takesOrder) return arrange(entries, to, current)
  return added.length ? arrange(entries, current, to) : entries
}

/** The three versions as Maps, if they are versions of one container. */
function open(versions: unknown[]): (Entries | undefined)[] {
  const [first] = versions
  if (!versions.every((one) => isSameKind(first, one) && idOf(first) === idOf(one))) return []
  if (!isSequence(first)) return versions.map(toEntries)
  // They are all of the first one's kind.
  const lists = (versions as (unknown[] | List<unknown>)[]).map((list) => [...list])
  return align(lists).map((items) => OrderedMap(items.map(({ key, value }) => [key, value])))
}

/**
 * Makes in `current` the change that leads `from` one value `to` another. Wherever `current` itself
 * differs from `from`, it wins. `above` holds the containers on the way down, to stop at a cycle.
 */
export function merge(
  from: unknown,
  to: unknown,
  current: unknown,
  above: unknown[] = [],
): unknown {
  if (Object.is(from, to)) return current
  if (Object.is(from, current)) return to
  if (above.includes(from)) return current

  const [fromAsMap, toAsMap, currentAsMap] = open([from, to, current])
  if (!fromAsMap || !toAsMap || !currentAsMap) {
    return isSame(from, current) && !isSame(from, to) ? to : current
  }
  const entries = mergeEntries(fromAsMap, toAsMap, currentAsMap, [...above, from])
  return entries === currentAsMap ? current : fromEntries(entries, current)
}
