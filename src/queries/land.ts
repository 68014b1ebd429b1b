import { isImmutable, isOrdered } from '../state/collections'
import { entriesOf, isSameKind } from '../state/diff'
import { isSequence, readKey } from '../state/entries'
import { twin } from '../state/path'
import type { Key, Keys } from '../state/path'

type Parts = Map<Key, unknown>

const MISSING = Symbol()
const MAX_DEPTH = 256

const partsOf = (value: unknown): Parts | undefined =>
  isSequence(value) ? new Map(value.entries()) : entriesOf(value)

const partAt = (parts: Parts, key: Key): unknown =>
  parts.has(key) ? parts.get(key) : parts.has(twin(key)) ? parts.get(twin(key)) : MISSING

/** Equality of values that have no parts with paths. Any other class instance equals only itself. */
function isCopy(a: unknown, b: unknown): boolean {
  if (!isSameKind(a, b)) return false
  if (a instanceof Date) return +a === +(b as Date) && a.constructor === Date
  if (a instanceof Set)
    return a.size === (b as typeof a).size && [...a].every((item) => (b as typeof a).has(item))
  return isImmutable(a) && a.equals(b)
}

/** Whether to keep `kept` is to keep all of `current`: for a list, or if the answer has no parts there. */
export function keepsWhole(current: unknown, answer: unknown, kept: Keys[]): boolean {
  if (!kept.length) return false
  if (kept.some((keys) => !keys.length) || isSequence(current)) return true
  return Object(current) === current && !(entriesOf(current) && entriesOf(answer))
}

function copyWith(container: object, updates: [Key, unknown][]): unknown {
  if (isImmutable(container) || container instanceof Map) {
    const fill = (copy: Parts): void =>
      updates.forEach(([key, part]) => (part === MISSING ? copy.delete(key) : copy.set(key, part)))
    if (isImmutable(container)) return (container as never as Mutable).withMutations(fill)
    const copy = new Map(container)
    fill(copy)
    return copy
  }
  const copy = Array.isArray(container)
    ? container.slice()
    : Object.assign(Object.create(Object.getPrototypeOf(container)), container)
  for (const [key, part] of updates) {
    if (part === MISSING) delete copy[key]
    else copy[key] = part
  }
  return copy
}

/** What Maps, Lists and Records share for many changes at once. */
interface Mutable {
  withMutations(change: (copy: Parts) => void): unknown
}

/**
 * The answer, except at the `kept` places, which stay as they are in `current`. Each part that is
 * equal to what it replaces keeps its identity. `above` is the way down, to stop at a cycle.
 */
export function land(
  current: unknown,
  answer: unknown,
  kept: Keys[],
  above: unknown[] = [],
): unknown {
  if (Object.is(current, answer) || keepsWhole(current, answer, kept)) return current
  const old = above.length < MAX_DEPTH && !above.includes(answer) && partsOf(current)
  const parts = old && partsOf(answer)
  if (!parts) return isCopy(current, answer) ? current : answer

  const below = new Map<Key, Keys[]>()
  for (const [first, ...rest] of kept) {
    // As the answer spells it, or else the tree.
    const spellings = [first!, twin(first!)]
    const key = spellings.find((one) => parts.has(one)) ?? spellings.find((one) => old.has(one))
    if (key === undefined) continue
    if (!parts.has(key)) parts.set(key, MISSING)
    below.set(key, [...(below.get(key) ?? []), rest])
  }
  // An item that has moved replaces the one with its id.
  const byId = isSequence(current) && new Map(current.map((item) => [readKey(item, 'id'), item]))
  const order = (isOrdered(current) || current instanceof Map) && old.keys()
  const way = [...above, answer]
  const updates: [Key, unknown][] = []
  let isEqual = isSameKind(current, answer)
  let size = 0
  for (const [key, part] of parts) {
    const there = partAt(old, key)
    const id = byId ? readKey(part, 'id') : undefined
    const replaced = (id !== undefined && (byId as Map<unknown, unknown>).get(id)) || there
    const next = land(replaced, part, below.get(key) ?? [], way)
    if (!Object.is(next, part)) updates.push([key, next])
    isEqual &&= Object.is(next, there) && (!order || next === MISSING || order.next().value === key)
    if (next !== MISSING) size++
  }
  if (isEqual && size === old.size) return current
  return updates.length ? copyWith(answer as object, updates) : answer
}

/** Where `after` differs from `before`, which lie at `keys`. A list that changed its length is one place. */
export function differences(before: unknown, after: unknown, keys: Keys): Keys[] {
  function below(from: unknown, to: unknown, at: Keys, above: unknown[]): Keys[] {
    if (Object.is(from, to)) return []
    const old =
      isSameKind(from, to) && !above.includes(from) && at.length < MAX_DEPTH && partsOf(from)
    const parts = old && partsOf(to)
    if (!parts || (isSequence(from) && old.size !== parts.size)) return [at]
    const way = [...above, from]
    const places = [...new Set([...old.keys(), ...parts.keys()])].flatMap((key) =>
      below(partAt(old, key), partAt(parts, key), [...at, key], way),
    )
    // With equal parts, it is their order that differs.
    return places.length ? places : [at]
  }
  return below(before, land(before, after, []), keys, [])
}
