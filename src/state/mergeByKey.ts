import { isMap } from './collections'
import { isPlainObject } from './entries'
import { isReference } from './isSame'
import { hasOrder } from './mergeSlots'

// Most changes to a large table touch a few keys and leave its order alone. They are found in one
// pass and made key by key, with no copy of the three versions.

/** Stands for an entry that is not there, which differs from one that holds `undefined`. */
export const MISSING = Symbol('missing')

interface Table {
  keys(): IterableIterator<unknown>
  get(key: unknown, otherwise: typeof MISSING): unknown
}

function toTable(value: unknown): Table | undefined {
  if (isMap(value)) return value
  if (!isPlainObject(value)) return undefined
  return {
    keys: () => Object.keys(value).values(),
    get: (key: string) => (Object.hasOwn(value, key) ? value[key] : MISSING),
  }
}

/** The keys whose entries differ, or `undefined` if order or an object as a key has a part in it. */
function findChanges(
  from: Table,
  to: Table,
  isOrdered: boolean,
  mayAppend: boolean,
): unknown[] | undefined {
  const changed: unknown[] = []
  const order = to.keys()
  for (const key of from.keys()) {
    const value = to.get(key, MISSING)
    if (isOrdered && value !== MISSING && order.next().value !== key) return undefined
    if (!Object.is(from.get(key, MISSING), value)) changed.push(key)
  }
  for (const key of order) {
    if (isOrdered && !mayAppend) return undefined
    if (from.get(key, MISSING) === MISSING) changed.push(key)
  }
  return changed.some((key) => isReference(key) || key === '__proto__') ? undefined : changed
}

/**
 * Merges three Immutable Maps or plain objects, or returns `undefined` if that takes more than this.
 * `mayAppend`: what `to` has appended goes to the end.
 */
export function mergeByKey(
  containers: unknown[],
  mayAppend: boolean,
  mergeKey: (key: unknown, from: unknown, to: unknown, current: unknown) => unknown,
): unknown {
  const [from, to, current] = containers.map(toTable)
  const model = containers[2]
  const keys = from && to && current && findChanges(from, to, hasOrder(model), mayAppend)
  if (!keys) return undefined
  let result = model
  for (const key of keys) {
    const now = current.get(key, MISSING)
    const value = mergeKey(key, from.get(key, MISSING), to.get(key, MISSING), now)
    if (Object.is(value, now)) continue
    if (isMap(result)) result = value === MISSING ? result.remove(key) : result.set(key, value)
    else {
      if (result === model)
        result = Object.setPrototypeOf({ ...model! }, Object.getPrototypeOf(model))
      if (value === MISSING) Reflect.deleteProperty(result!, key as string)
      else Reflect.set(result!, key as string, value)
    }
  }
  return result
}
