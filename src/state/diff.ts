import { isList, isMap, isOrdered, isRecord } from 'immutable'
import type { List, Map as ImmutableMap } from 'immutable'
import { isPlainObject, isSequence, readKey, readPath } from './entries'
import { twin } from './path'
import type { Key, Keys } from './path'
import type { Write } from './state'

/** One difference between two trees. */
export interface Change {
  op: 'add' | 'remove' | 'replace'
  keys: Keys
  before: unknown
  after: unknown
}

export interface DiffOptions {
  /** Look only at or below this path. */
  under?: Keys
  /** Stop after this many changes. */
  limit?: number
  /** Report a value whole, without looking inside, if this returns true. */
  isWhole?: (before: unknown, after: unknown, keys: Keys) => boolean
}

type Keyed = ImmutableMap<unknown, unknown>

/** As deep as a path can go. */
const MAX_DEPTH = 256

const sizeOf = (list: unknown[] | List<unknown>): number => (isList(list) ? list.size : list.length)

/** The entries of a keyed container, or `undefined` if paths cannot name each of them. */
function entriesOf(value: unknown): Map<Key, unknown> | undefined {
  if (isRecord(value)) return new Map(Object.entries(value.toObject()))
  if (!isMap(value)) {
    const isWritable = isPlainObject(value) && !Object.hasOwn(value, '__proto__')
    return isWritable ? new Map(Object.entries(value)) : undefined
  }
  const entries = new Map<Key, unknown>()
  for (const [key, item] of value as Keyed) {
    if (typeof key !== 'string' && !Number.isFinite(key)) return undefined
    if (entries.has(twin(key as Key))) return undefined
    entries.set(key as Key, item)
  }
  return entries
}

/** Whether writing key by key turns `before` into `after`, the order of an OrderedMap included. */
function keepsOrder(before: Map<Key, unknown>, after: Map<Key, unknown>): boolean {
  const kept = [...before.keys()].filter((key) => after.has(key))
  const order = [...after.keys()]
  return kept.every((key, index) => key === order[index])
}

export function isSameKind(before: unknown, after: unknown): boolean {
  if (typeof before !== 'object' || typeof after !== 'object' || !before || !after) return false
  return Object.getPrototypeOf(before) === Object.getPrototypeOf(after)
}

/**
 * What changed between two trees. Shared subtrees are not entered. Applying the changes in order
 * turns `before` into `after`: lists are compared by index, and shrink from their end.
 */
export function diff(before: unknown, after: unknown, options: DiffOptions = {}): Change[] {
  const { under = [], limit = Infinity, isWhole } = options
  const changes: Change[] = []

  function note(op: Change['op'], keys: Keys, from: unknown, to: unknown): void {
    if (changes.length < limit) changes.push({ op, keys, before: from, after: to })
  }

  function compareLists(from: unknown[] | List<unknown>, to: typeof from, keys: Keys): void {
    const shared = Math.min(sizeOf(from), sizeOf(to))
    for (let index = 0; index < sizeOf(to) && changes.length < limit; index++) {
      const [old, item] = [readKey(from, index), readKey(to, index)]
      if (index >= shared) note('add', [...keys, index], undefined, item)
      else if (!Object.is(old, item)) compare(old, item, [...keys, index])
    }
    for (let index = sizeOf(from) - 1; index >= shared && changes.length < limit; index--) {
      note('remove', [...keys, index], readKey(from, index), undefined)
    }
  }

  function compareEntries(from: Map<Key, unknown>, to: Map<Key, unknown>, keys: Keys): void {
    for (const [key, old] of from) if (!to.has(key)) note('remove', [...keys, key], old, undefined)
    for (const [key, item] of to) {
      if (!from.has(key)) note('add', [...keys, key], undefined, item)
      else if (!Object.is(from.get(key), item)) compare(from.get(key), item, [...keys, key])
    }
  }

  // The containers on the way down. Meeting one again means a cycle.
  const ancestors = new Set<unknown>()

  function compare(from: unknown, to: unknown, keys: Keys): void {
    if (changes.length >= limit) return
    const opaque = keys.length >= MAX_DEPTH || ancestors.has(from) || !isSameKind(from, to)
    if (opaque || isWhole?.(from, to, keys)) return note('replace', keys, from, to)

    ancestors.add(from)
    if (isSequence(from) && isSequence(to)) compareLists(from, to, keys)
    else {
      const [old, next] = [entriesOf(from), entriesOf(to)]
      const ordered = isMap(to) && isOrdered(to)
      if (old && next && (!ordered || keepsOrder(old, next))) compareEntries(old, next, keys)
      else note('replace', keys, from, to)
    }
    ancestors.delete(from)
  }

  const [from, to] = [readPath(before, under), readPath(after, under)]
  if (Object.is(from, to)) return changes
  if (under.length && from === undefined && !hasPath(before, under)) note('add', under, from, to)
  else if (under.length && to === undefined && !hasPath(after, under))
    note('remove', under, from, to)
  else compare(from, to, under)
  return changes
}

export function hasPath(tree: unknown, keys: Keys): boolean {
  const parent = readPath(tree, keys.slice(0, -1))
  const key = keys.at(-1)!
  if (isMap(parent) || isList(parent) || isRecord(parent)) {
    return (parent as Keyed).has(key) || (parent as Keyed).has(twin(key))
  }
  return typeof parent === 'object' && !!parent && Object.hasOwn(parent, key)
}

/** What one write changed, at the cost of its path and value, not of the containers above it. */
export function diffWrite({ edit, before, after }: Write, options?: DiffOptions): Change[] {
  if (Object.is(before, after)) return []
  const { keys } = edit
  if (edit.remove && !isRecord(readPath(before, keys.slice(0, -1)))) {
    return [{ op: 'remove', keys, before: readPath(before, keys), after: undefined }]
  }
  // The first thing on the path that was missing has been added whole.
  const missing = keys.findIndex((_, index) => !hasPath(before, keys.slice(0, index + 1)))
  if (missing < 0) return diff(before, after, { ...options, under: keys })
  const added = keys.slice(0, missing + 1)
  return [{ op: 'add', keys: added, before: undefined, after: readPath(after, added) }]
}
