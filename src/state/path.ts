import { show, TideError } from '../errors'

export type Key = string | number
export type Keys = readonly Key[]

/** A place in the tree: `'a.b.0'` or `['a', 'b', 0]`. Keys with dots need the array. */
export type Path = string | Keys

export function toKeys(path: Path): Keys {
  const keys: unknown = typeof path === 'string' ? path.split('.') : path
  if (!Array.isArray(keys)) {
    throw new TideError('bad-path', `${show(path)} is no path. Use "a.b" or ["a", "b"].`)
  }
  if (keys.length > 256) {
    throw badPath(keys.slice(0, 3), `it goes on for ${keys.length} segments. Use at most 256.`)
  }
  // A copy, because the caller may go on to change its array.
  return keys === path ? keys.slice() : keys
}

/** As `toKeys`, but refuses keys that a read lets pass as missing, such as an undefined id. */
export function toWritableKeys(path: Path): Keys {
  const keys = toKeys(path)
  for (const key of keys) {
    if (typeof key === 'string' ? !key && typeof path === 'string' : !Number.isFinite(key)) {
      throw badPath(keys, `${show(key)} is no key. Use a name or a number.`)
    }
  }
  return keys
}

/** Whether the value can bind a prop: a path, `true` for the prop's name, or a function. */
export function isBinding(value: unknown): boolean {
  return value === true || Array.isArray(value) || /string|function/.test(typeof value)
}

export function badPath(keys: Keys, why: string): TideError {
  return new TideError('bad-path', `Bad path [${keys.map(show).join(', ')}]: ${why}`)
}

/** The other spelling of a key: `5` for `'5'` and back. A key without one is its own twin. */
export function twin(key: Key): Key {
  if (typeof key === 'number') return `${key}`
  // Names that begin with a letter sort after ':', and are spared the conversion.
  return typeof key === 'string' && key < ':' && `${+key}` === key ? +key : key
}

export function isSameList(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((value, index) => Object.is(value, b[index]))
}

/** Whether `keys` is `prefix` or lies below it. */
export function startsWith(keys: Keys, prefix: Keys): boolean {
  return (
    prefix.length <= keys.length &&
    prefix.every((key, index) => key === keys[index] || twin(key) === keys[index])
  )
}
