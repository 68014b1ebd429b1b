import { show, TideError } from '../errors'
import { isPlainObject } from '../state/entries'

/** A container taken apart. */
export interface Branch {
  /** Its members or, if it is keyed, each key followed by its value. */
  items: unknown[]
  isKeyed?: boolean
  /** Puts the rebuilt items together. */
  close(items: unknown[]): unknown
}

/** Returns `undefined` for a value that stays as it is. What it throws is given a path. */
export type Open = (value: object) => Branch | undefined

const MAX_LEVELS = 256

/** Shared parts count each time, or a short text could stand for a tree that takes for ever to compare. */
export const MAX_VALUES = 50_000_000

export function checkSize(size: number): void {
  if (size > MAX_VALUES) throw new Error('the data holds over 50 million values. Save less.')
}

export function flatten(entries: Iterable<readonly [unknown, unknown]>): unknown[] {
  const items: unknown[] = []
  for (const [key, value] of entries) items.push(key, value)
  return items
}

export function pairs<Key>(items: unknown[]): [Key, unknown][] {
  // The caller knows what kind of key it flattened.
  return Array.from({ length: items.length / 2 }, (_, i) => [items[2 * i] as Key, items[2 * i + 1]])
}

/** Opens the containers that JavaScript brings. */
export function openNative(value: object): Branch | undefined {
  if (Array.isArray(value)) return { items: value, close: (items) => items }
  if (value instanceof Set) return { items: [...value], close: (items) => new Set(items) }
  if (value instanceof Map) {
    return { items: flatten(value), isKeyed: true, close: (items) => new Map(pairs(items)) }
  }
  if (!isPlainObject(value)) return undefined
  if (Object.hasOwn(value, '__proto__')) throw new Error('it has the key "__proto__". Use a Map.')
  const isEnumerable = (key: symbol): boolean => ({}).propertyIsEnumerable.call(value, key)
  if (Object.getOwnPropertySymbols(value).some(isEnumerable)) {
    throw new Error('it has a symbol as a key. Use a string.')
  }
  return {
    items: flatten(Object.entries(value)),
    isKeyed: true,
    close(items) {
      const copy = Object.fromEntries(pairs(items))
      return Object.getPrototypeOf(value) ? copy : Object.setPrototypeOf(copy, null)
    },
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : show(error)
}

function showPath(keys: unknown[]): string {
  if (!keys.length) return 'the root'
  return `[${keys.slice(0, 12).map(show).join(', ')}${keys.length > 12 ? ', …' : ''}]`
}

/**
 * Rebuilds a tree from its leaves up. A part that occurs twice is rebuilt once. Encoding and
 * decoding both go through here, so they have the same limits: what was written can be read.
 */
export function walk(root: unknown, verb: string, open: Open): unknown {
  // An entry without a result is a container on the way down.
  const seen = new Map<object, { result: unknown; levels: number; size: number } | undefined>()
  const keys: unknown[] = []
  let count = 0
  let deepest = 0

  function reach(level: number, size: number): void {
    if (level > MAX_LEVELS) throw new Error('the data is nested over 256 levels. Flatten it.')
    checkSize((count += size))
    deepest = Math.max(deepest, level)
  }

  function visit(value: unknown): unknown {
    if (typeof value === 'function' || typeof value === 'symbol') {
      throw new Error(`it is a ${typeof value}. Keep it out of what is saved.`)
    }
    if (typeof value !== 'object' || !value) return value
    const known = seen.get(value)
    if (known) {
      reach(keys.length + known.levels, known.size)
      return known.result
    }
    if (seen.has(value)) throw new Error('it contains itself. Refer to it by an id.')
    const branch = open(value)
    if (!branch) return value

    const { items, isKeyed } = branch
    const [countBefore, deepestBefore] = [count, deepest]
    seen.set(value, undefined)
    deepest = 0
    reach(keys.length + 1, items.length)
    const rebuilt = items.map((item, index) => {
      keys.push(isKeyed ? items[index - (index % 2)] : index)
      const result = visit(item)
      keys.pop()
      return result
    })
    const result = branch.close(rebuilt)
    seen.set(value, { result, levels: deepest - keys.length, size: count - countBefore })
    deepest = Math.max(deepest, deepestBefore)
    return result
  }

  try {
    return visit(root)
  } catch (cause) {
    const message = `Cannot ${verb} the value at ${showPath(keys)}: ${messageOf(cause)}`
    throw new TideError('bad-data', message, { cause })
  }
}
