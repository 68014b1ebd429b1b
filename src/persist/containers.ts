import { isList, isMap, isOrderedMap, isRecord, List } from 'immutable'
import { entriesOf, isSameKind } from '../state/diff'
import { isPlainObject, isSequence } from '../state/entries'
import type { Key } from '../state/path'
import { encode } from './codec'
import type { AnyRecord, Records } from './records'

export type Entry = readonly [key: Key, value: unknown]

/** By the key as a string, so that `5` in one tree meets `'5'` in another. */
export type Entries = Map<string, Entry>

/** The entries of a value that paths lead into, or `undefined` for any other. */
export function open(value: unknown): Entries | undefined {
  const entries = isSequence(value) ? value.entries() : entriesOf(value)
  if (!entries) return undefined
  const result: Entries = new Map()
  for (const entry of entries) result.set(`${entry[0]}`, entry)
  return result
}

/** The entries of both, if they are containers of one kind. */
export function openBoth(a: unknown, b: unknown): [Entries, Entries] | undefined {
  const first = isSameKind(a, b) ? open(a) : undefined
  const second = first && open(b)
  return first && second && [first, second]
}

/** A container like `model` with these entries. */
export function rebuild(model: unknown, entries: Entry[]): unknown {
  if (isSequence(model)) {
    const items = entries.map(([, value]) => value)
    return isList(model) ? List(items) : items
  }
  if (isRecord(model)) {
    return entries.reduce((made, [key, value]) => made.set(`${key}`, value), model as AnyRecord)
  }
  if (isMap(model)) {
    return model.clear().withMutations((map) => entries.forEach((entry) => map.set(...entry)))
  }
  return Object.setPrototypeOf(Object.fromEntries(entries), Object.getPrototypeOf(model))
}

function isSameLeaf(a: unknown, b: unknown, records: Records): boolean {
  if (!isSameKind(a, b)) return false
  try {
    return encode(a, records) === encode(b, records)
  } catch {
    return false
  }
}

/**
 * `next`, with each part that equals its place in `old` taken from there. Data that was decoded or
 * replayed is all new objects: without this, it would look changed, and everything would render.
 */
export function share(old: unknown, next: unknown, records: Records): unknown {
  const ancestors = new Set<unknown>()

  function visit(from: unknown, to: unknown): unknown {
    // What is too deep or contains itself cannot be saved, so it need not be compared.
    if (Object.is(from, to) || ancestors.has(to) || ancestors.size > 256) return to
    const both = openBoth(from, to)
    if (!both) return isSameLeaf(from, to, records) ? from : to

    const [before, after] = both
    const order = isOrderedMap(to) || isPlainObject(to) ? before.keys() : undefined
    let isSame = before.size === after.size
    let isAsGiven = true
    ancestors.add(to)
    const entries = [...after].map(([name, [key, value]]): Entry => {
      const former = before.get(name)
      const shared = former ? visit(former[1], value) : value
      isSame &&= former?.[0] === key && Object.is(shared, former[1])
      isSame &&= !order || order.next().value === name
      isAsGiven &&= Object.is(shared, value)
      return [key, shared]
    })
    ancestors.delete(to)
    return isSame ? from : isAsGiven ? to : rebuild(to, entries)
  }

  return visit(old, next)
}

/** Makes the change between `from` and `to` in `tree`, which is `from` with writes of its own. */
export function patch(tree: unknown, from: unknown, to: unknown): unknown {
  if (Object.is(from, to)) return tree
  const both = Object.is(tree, from) ? undefined : openBoth(from, to)
  const own = both && isSameKind(tree, to) ? open(tree) : undefined
  if (!both || !own) return to
  const [before, after] = both
  // Once items have moved, an index no longer names the same one.
  if (isSequence(to) && (own.size !== before.size || after.size < before.size)) return to

  const entries: Entry[] = []
  for (const [name, entry] of after) {
    const [mine, former] = [own.get(name), before.get(name)]
    if (!former) entries.push(entry)
    else if (mine) entries.push([mine[0], patch(mine[1], former[1], entry[1])])
  }
  for (const [name, entry] of own) if (!before.has(name) && !after.has(name)) entries.push(entry)
  return rebuild(tree, entries)
}
