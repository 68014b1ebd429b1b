import { is } from 'immutable'
import { check } from '../checks'
import { show } from '../errors'
import { isBinding, toKeys } from '../state/path'
import type { Keys, Path } from '../state/path'
import { readIn } from './edits'

// A method's type, so that an app may annotate the parameters with its own state and options.
type PathFunction = { find(state: unknown, tideOptions: object): Path | true }['find']

/** Where a prop's value is: a path, `true` for the prop's own name, or a function that finds the path. */
export type Binding = Path | true | PathFunction

export type Bindings = readonly (readonly [name: string, binding: Binding])[]

/** What a component's bindings come to in one state. */
export interface Bound {
  keyPaths: Readonly<Record<string, Keys>>
  values: Readonly<Record<string, unknown>>
}

/** Checks the props that are bindings. One that is `undefined` is not there, as anywhere in React. */
export function toBindings(props: object): Bindings {
  const given = Object.entries(props).filter(([, binding]) => binding !== undefined)
  for (const [name, binding] of given) {
    if (!isBinding(binding))
      check(false, `The binding ${show(name)}`, binding, 'a path, true or a function')
  }
  return given
}

function findKeys([name, binding]: Bindings[number], tree: unknown, options: object): Keys {
  const path = typeof binding === 'function' ? binding(tree, options) : binding
  if (path === true) return [name]
  const isPath = typeof path === 'string' || Array.isArray(path)
  if (!isPath) check(false, `What the binding ${show(name)} returns`, path, 'a path')
  return toKeys(path)
}

const isSamePath = (a: Keys, b: Keys): boolean =>
  a.length === b.length && a.every((key, index) => is(key, b[index]))

/** `last` if it has the same entries as `next`. */
function steady<Value>(
  last: Record<string, Value> | undefined,
  next: [string, Value][],
  isSame: (a: Value, b: Value) => boolean,
): Record<string, Value> {
  const isSteady =
    last &&
    Object.keys(last).length === next.length &&
    next.every(([name, value]) => Object.hasOwn(last, name) && isSame(last[name]!, value))
  return isSteady ? last : Object.fromEntries(next)
}

/** Reads the bindings from a tree. Returns `last`, or its parts, where nothing has changed. */
export function bind(bindings: Bindings, tree: unknown, options: object, last?: Bound): Bound {
  const paths = bindings.map((entry): [string, Keys] => [entry[0], findKeys(entry, tree, options)])
  const found = paths
    .map(([name, keys]): [string, unknown] => [name, readIn(tree, keys)])
    .filter(([, value]) => value !== undefined)
  const keyPaths = steady(last?.keyPaths, paths, isSamePath)
  const values = steady(last?.values, found, Object.is)
  return keyPaths === last?.keyPaths && values === last.values ? last : { keyPaths, values }
}

/**
 * The part of a path that the subscription tree can follow. It knows no index from a list's end, and
 * no array's `length`.
 */
export function watchable(keys: Keys): Keys {
  const end = keys.findIndex((key) =>
    typeof key === 'string' ? key === 'length' : !(Number.isInteger(key) && key >= 0),
  )
  return end < 0 ? keys : keys.slice(0, end)
}
