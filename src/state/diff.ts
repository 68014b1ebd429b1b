import type { List, Map as ImmutableMap } from 'immutable'
import { isList, isMap, isOrdered, isRecord } from './collections'
import { isNativeMap, isPlainObject, isSequence, readKey, readPath, toIndex } from './entries'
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
  /** Stop after this many changes, which is at least one. */
  limit?: number
  /** Report a value whole, without looking inside, if this returns true. */
  isWhole?: (before: unknown, after: unknown, keys: Keys) => boolean
}

type Keyed = ImmutableMap<unknown, unknown>

/** As deep as a path can go. */
const MAX_DEPTH = 256

export const sizeOf = (list: unknown[] | List<unknown>): number =>
  isList(list) ? list.size : list.length

/** The entries of a keyed container, or `undefined` if paths cannot name each of them. */
export function entriesOf(value: unknown): Map<Key, unknown> | undefined {
  if (isRecord(value)) return new Map(Object.entries(value.toObject()))
  if (!isMap(value) && !isNativeMap(value)) {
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

/** Whether writing key by key turns `before` into `after`, its order included. */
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

  // A pair is entered once, which bounds the work on cycles and on values that share their parts.
  // Met again it is replaced whole, unless it is known to be equal.
  const isEqual = new Map<unknown, Map<unknown, boolean>>()

  function compare(from: unknown, to: unknown, keys: Keys): void {
    const known = isEqual.get(from)?.get(to)
    if (known || changes.length >= limit) return
    const opaque = keys.length >= MAX_DEPTH || known === false || !isSameKind(from, to)
    if (opaque || isWhole?.(from, to, keys)) return note('replace', keys, from, to)

    const count = changes.length
    const partners = isEqual.get(from) ?? new Map<unknown, boolean>()
    isEqual.set(from, partners.set(to, false))
    if (isSequence(from) && isSequence(to)) compareLists(from, to, keys)
    else {
      const [old, next] = [entriesOf(from), entriesOf(to)]
      const ordered = isNativeMap(to) || (isMap(to) && isOrdered(to))
      if (old && next && (!ordered || keepsOrder(old, next))) compareEntries(old, next, keys)
      else note('replace', keys, from, to)
    }
    partners.set(to, changes.length === count)
  }

  const [from, to] = [readPath(before, under), readPath(after, under)]
  const [had, has] = [hasPath(before, under), hasPath(after, under)]
  if (had !== has) note(has ? 'add' : 'remove', under, from, to)
  else if (!Object.is(from, to)) compare(from, to, under)
  return changes
}

/** The key as `parent` spells it, or `undefined` if it has no such entry. */
function ownKey(parent: unknown, key: Key): Key | undefined {
  if (isSequence(parent)) {
    const index = toIndex(key)
    return index >= 0 && index < sizeOf(parent) ? index : undefined
  }
  if (isMap(parent) || isNativeMap(parent))
    return [key, twin(key)].find((spelling) => parent.has(spelling))
  if (isRecord(parent)) return parent.has(`${key}`) ? key : undefined
  const isOwn = isPlainObject(parent) && Object.hasOwn(parent, key)
  return isOwn || readKey(parent, key) !== undefined ? key : undefined
}

export function hasPath(tree: unknown, keys: Keys): boolean {
  return !keys.length || ownKey(readPath(tree, keys.slice(0, -1)), keys.at(-1)!) !== undefined
}

/**
 * The place that holds all of a write's effect, in the tree's own spelling, and what happened
 * there. Each such change can be undone by its opposite.
 */
function locate({ edit, before }: Write): Pick<Change, 'op' | 'keys'> {
  const keys: Key[] = []
  let parent = before
  for (const key of edit.keys) {
    const own = ownKey(parent, key)
    if (own === undefined) {
      // A write past the end of a list also adds the gap before it.
      const isWhole = parent === undefined || (isSequence(parent) && +key > sizeOf(parent))
      if (isWhole) return { op: 'replace', keys }
      return { op: 'add', keys: [...keys, isSequence(parent) ? +key : key] }
    }
    keys.push(own)
    // Removing a Record's field only brings its default back.
    if (edit.remove && keys.length === edit.keys.length && !isRecord(parent)) {
      return { op: 'remove', keys }
    }
    parent = readKey(parent, own)
  }
  return { op: 'replace', keys }
}

/** What one write changed, at the cost of its path and value, not of the containers above it. */
export function diffWrite(write: Write, options: Omit<DiffOptions, 'under'>): Change[] {
  const { before, after } = write
  if (Object.is(before, after)) return []
  const { op, keys } = locate(write)
  const isAtPath = op === 'replace' && keys.length === write.edit.keys.length
  if (isAtPath) return diff(before, after, { ...options, under: keys })
  const value = op === 'remove' ? undefined : readPath(after, keys)
  return [{ op, keys, before: readPath(before, keys), after: value }]
}
