import { isImmutable, isList, isOrdered, isRecord } from './collections'
import { isPlainObject } from './entries'
import { filledIn } from './gaps'

type Entry = [key: unknown, value: unknown]

const MAX_DEPTH = 256
const MAX_DIGESTED = 100

export const isReference = (value: unknown): value is object => typeof value === 'object' && !!value

/** What a container holds, or `undefined` for any other value. A Set's members are their own keys. */
export function contentsOf(value: unknown): Entry[] | undefined {
  if (Array.isArray(value) || isPlainObject(value)) return Object.entries(value)
  if (isRecord(value)) return [...value]
  if (isList(value)) return [...filledIn(value)]
  const isFinite = isImmutable(value) && (value as { size?: number }).size !== Infinity
  if (isFinite || value instanceof Map || value instanceof Set) {
    return [...(value as Map<unknown, unknown>).entries()]
  }
}

/** A short text that equal values share, and most unequal ones do not. */
export function digest(value: unknown, depth = 2): string {
  if (!isReference(value)) return String(value)
  if (value instanceof Date) return `${+value}`
  const entries = (depth && contentsOf(value)) || []
  if (entries.length > MAX_DIGESTED) return ''
  const parts = entries.map(([key, item]) => `${digest(key, 0)}:${digest(item, depth - 1)}`)
  return parts.sort().join()
}

/** All that an object of the language's own classes holds. A subclass may hold more, out of sight. */
function spell(value: object): string | undefined {
  const name = value.constructor?.name
  if (name === 'Date') return `${+value}`
  if (name === 'RegExp' || name === 'URL' || name === 'URLSearchParams') return `${value}`
  if (name === 'ArrayBuffer') return `${new Uint8Array(value as ArrayBuffer)}`
  if (ArrayBuffer.isView(value)) {
    return `${new Uint8Array(value.buffer, value.byteOffset, value.byteLength)}`
  }
}

function compare(a: unknown, b: unknown, seen: Map<object, object>, depth: number): boolean {
  if (Object.is(a, b)) return true
  if (!isReference(a) || !isReference(b) || depth > MAX_DEPTH) return false
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false
  // The first difference ends the comparison, so a pair met again is equal as far as is known.
  if (seen.get(a) === b) return true
  seen.set(a, b)
  const same = (one: unknown, other: unknown): boolean => compare(one, other, seen, depth + 1)

  if (Array.isArray(a)) {
    const other = b as unknown[]
    if (a.length !== other.length) return false
    // An array with gaps is compared by its keys, at the cost of what it holds.
    if (!a.includes(undefined)) return a.every((item, index) => same(item, other[index]))
  }
  if (Array.isArray(a) || isPlainObject(a)) {
    const [own, other] = [a, b] as Record<string, unknown>[]
    const keys = Object.keys(a)
    if (keys.length !== Object.keys(b).length) return false
    return keys.every((key) => Object.hasOwn(b, key) && same(own![key], other![key]))
  }

  const [own, other] = [contentsOf(a), contentsOf(b)]
  if (!own || !other) {
    const { equals, hashCode } = a as { equals?(other: object): boolean; hashCode?: unknown }
    if (typeof equals === 'function' && hashCode) return !!equals.call(a, b)
    const text = spell(a)
    if (text === undefined || text !== spell(b)) return false
    // A date may carry a field of its own, such as its zone.
    return !(a instanceof Date) || same({ ...a }, { ...b })
  }
  if (own.length !== other.length) return false
  // Equal Maps and Sets nearly always list their entries in one order.
  const isLoose = isImmutable(a) && !isOrdered(a) && !isRecord(a)
  if (isLoose && own.some(([key], index) => key !== other[index]![0])) {
    for (const entries of [own, other]) {
      const labels = new Map(entries.map(([key]) => [key, typeof key + digest(key)]))
      entries.sort(([x], [y]) => (labels.get(x)! < labels.get(y)! ? -1 : 1))
    }
  }
  return own.every(([key, item], at) => same(key, other[at]![0]) && same(item, other[at]![1]))
}

/**
 * Equality by value, since data that was loaded or came from another tab is a copy of what was
 * written. An instance of the app's own class equals another only if it has `equals` and `hashCode`:
 * its `valueOf` may leave something out, as a date's does its zone.
 */
export function isSame(a: unknown, b: unknown): boolean {
  return Object.is(a, b) || (isReference(a) && compare(a, b, new Map(), 0))
}
