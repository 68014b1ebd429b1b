import type { List, Map as ImmutableMap } from 'immutable'
import { isObject } from '../checks'
import { show, suggest } from '../errors'
import { isImmutable, isIndexed, isList, isMap, isRecord } from './collections'
import { badPath, twin } from './path'
import type { Key, Keys } from './path'

/** One change to the tree, in a form that can be applied again to another tree. */
export interface Edit {
  keys: Keys
  /** A function is an updater. */
  value?: unknown
  remove?: boolean
  /** Set for saved data that is loaded at the start, which is no change of the user's. */
  isInitial?: boolean
}

/** Maps, Lists and Records share `has`, `get`, `set` and `remove`; this type stands for them all. */
type Container = ImmutableMap<Key, unknown>

export function isPlainObject(value: unknown): value is Record<Key, unknown> {
  if (!isObject(value)) return false
  // Not a comparison with Object.prototype, which differs between frames.
  const prototype: unknown = Object.getPrototypeOf(value)
  return !prototype || !Object.getPrototypeOf(prototype)
}

/** JavaScript's own Map. An instance of a subclass is none, because it cannot be copied. */
export function isNativeMap(value: unknown): value is Map<unknown, unknown> {
  return (value as object | undefined)?.constructor === Map
}

export function isSequence(value: unknown): value is unknown[] | List<unknown> {
  return Array.isArray(value) || isList(value)
}

/** The list index that a key names, or -1. */
export function toIndex(key: Key): number {
  const index = typeof key === 'number' ? key : twin(key)
  return Number.isInteger(index) && +index >= 0 && +index < 2 ** 30 - 1 ? +index : -1
}

/** The exact key wins, else its twin if that is present. */
function presentKey(container: Pick<Container, 'has'>, key: Key): Key {
  return container.has(key) || !container.has(twin(key)) ? key : twin(key)
}

export function readKey(parent: unknown, key: Key): unknown {
  if (typeof parent !== 'object' || !parent) return undefined
  if (Array.isArray(parent)) return parent[toIndex(key)]
  if (isImmutable(parent)) {
    const container = parent as Container
    if (isIndexed(parent)) return toIndex(key) < 0 ? undefined : container.get(+key)
    const value = container.get(key)
    return value === undefined ? container.get(presentKey(container, key)) : value
  }
  if (parent instanceof Map) {
    const present = presentKey(parent, key)
    if (parent.has(present)) return parent.get(present)
    // Its size and a subclass's own members can be read, but its methods are not state.
    if (key !== 'size' && key in Map.prototype) return undefined
  }
  // A class instance may have getters, but what all objects inherit is not state.
  const isState = Object.hasOwn(parent, key) || !(key in Object.prototype)
  return isState ? (parent as Record<Key, unknown>)[key] : undefined
}

export function readPath(tree: unknown, keys: Keys): unknown {
  let value = tree
  for (const key of keys) value = readKey(value, key)
  return value
}

/** Returns the key under which `parent` takes the write, or throws `bad-path`. */
function writableKey(parent: unknown, keys: Keys, depth: number): Key {
  const key = keys[depth]!
  if (isMap(parent) || isNativeMap(parent)) return presentKey(parent as Container, key)
  if (isRecord(parent)) {
    if (parent.has(`${key}`)) return key
    const fields = Object.keys(parent.toObject())
    throw badPath(keys, `the Record has no field ${show(key)}. ${suggest(`${key}`, fields)}`)
  }
  if (isSequence(parent)) {
    if (toIndex(key) >= 0) return +key
    throw badPath(keys, `${show(key)} is no list index. Use a whole number from 0.`)
  }
  if (!isPlainObject(parent)) {
    throw badPath(
      keys,
      `${depth ? show(keys[depth - 1]) : 'the root'} holds ${show(parent)}, which is no Map, List, Record, array or plain object. Replace it whole.`,
    )
  }
  if (key === '__proto__') throw badPath(keys, 'a plain object cannot hold "__proto__". Use a Map.')
  return key
}

function hasKey(parent: object, key: Key): boolean {
  return isImmutable(parent) || isNativeMap(parent)
    ? (parent as Container).has(key)
    : Object.hasOwn(parent, key)
}

function copyObject(parent: Record<Key, unknown>, key: Key): Record<Key, unknown> {
  if (!Object.getPrototypeOf(parent)) return Object.setPrototypeOf({ ...parent }, null)
  const needsSpread =
    toIndex(key) < 0 ||
    Object.hasOwn(parent, '__proto__') ||
    Object.getOwnPropertySymbols(parent).length
  if (needsSpread) return { ...parent }
  // A table by numeric id, which V8 spreads several times more slowly than this.
  const copy: Record<Key, unknown> = {}
  for (const id of Object.keys(parent)) copy[id] = parent[id]
  return copy
}

function copyWith(parent: object, key: Key, value: unknown, remove?: boolean): unknown {
  if (isImmutable(parent)) {
    const container = parent as Container
    return remove ? container.remove(key) : container.set(key, value)
  }
  if (isNativeMap(parent)) {
    const copy = new Map(parent)
    if (remove) copy.delete(key)
    return remove ? copy : copy.set(key, value)
  }
  // `writableKey` has let only arrays and plain objects come this far.
  const fields = parent as Record<Key, unknown>
  const copy = (Array.isArray(parent) ? parent.slice() : copyObject(fields, key)) as typeof fields
  if (!remove) copy[key] = value
  else if (Array.isArray(copy)) copy.splice(+key, 1)
  else delete copy[key]
  return copy
}

/** What stands in for a missing parent. Immutable's Map is reached through the collection above. */
function emptyBelow(above: unknown): object {
  return isImmutable(above) ? above.toSeq().take(0).toMap() : {}
}

/** Returns the edited tree, or the same one if nothing changes. Throws if the edit cannot land. */
export function applyEdit(tree: unknown, { keys, value, remove }: Edit): unknown {
  const isUpdater = typeof value === 'function'

  function descend(current: unknown, depth: number, above?: unknown): unknown {
    if (depth === keys.length) return isUpdater ? value(current) : value
    // `writableKey` throws for anything but an object.
    const parent = (current === undefined ? emptyBelow(above) : current) as object
    const key = writableKey(parent, keys, depth)
    const isLast = depth === keys.length - 1
    if (isLast && remove)
      return hasKey(parent, key) ? copyWith(parent, key, value, remove) : current

    // A Map's size is no entry to update.
    const child = isNativeMap(parent) ? parent.get(key) : readKey(parent, key)
    const next = descend(child, depth + 1, parent)
    const addsUndefined = next === undefined && isLast && !isUpdater && !hasKey(parent, key)
    return Object.is(next, child) && !addsUndefined ? current : copyWith(parent, key, next)
  }

  if (remove && !keys.length) throw badPath(keys, 'the root cannot be removed. Use set or reset.')
  return descend(tree, 0)
}
