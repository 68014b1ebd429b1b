import { isPlainObject } from '../../state/entries'

function copyOf(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (typeof value !== 'object' || !value) return value
  if (copies.has(value)) return copies.get(value)
  const keep = <Copy>(made: Copy): Copy => (copies.set(value, made), made)
  // A subclass is a class like any other.
  const isBuiltIn = [Date, Set, Map].some((kind) => value.constructor === kind)

  if (isBuiltIn && value instanceof Date) keep(new Date(value))
  else if (isBuiltIn && value instanceof Set) {
    const made = keep(new Set())
    for (const item of value) made.add(copyOf(item, copies))
  } else if (isBuiltIn && value instanceof Map) {
    const made = keep(new Map())
    for (const [key, item] of value) made.set(key, copyOf(item, copies))
  } else if (Array.isArray(value) || isPlainObject(value)) {
    // Spreading first makes a field named `__proto__` an own one, which assigning then keeps.
    const made = keep(Array.isArray(value) ? value.slice() : { ...value })
    for (const [key, item] of Object.entries(made)) Reflect.set(made, key, copyOf(item, copies))
  }
  return copies.get(value) ?? value
}

/** What a network does to plain data: neither side sees what the other does to it later. */
export function copy<Value>(value: Value): Value {
  return typeof value === 'object' ? (copyOf(value, new Map()) as Value) : value
}
