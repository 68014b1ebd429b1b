import { isMap, isRecord } from 'immutable'
import { hasPath } from '../../state/diff'
import {
  applyEdit,
  isNativeMap,
  isPlainObject,
  isSequence,
  readKey,
  readPath,
} from '../../state/entries'
import { startsWith } from '../../state/path'
import type { Keys } from '../../state/path'
import { rebuild } from './containers'
import { fill, fillEntries } from './fill'
import type { IsRemoved } from './fill'

/**
 * Moves the saved paths between the tree and the data. The data has the shape of the tree, with plain
 * objects for the Records above those paths. What else it holds, from a release that saved more, stays.
 */
export interface Selection {
  paths: Keys[]
  /** Empty data, for the kind of its root. */
  model: unknown
  /** Whether that path is at, above or below a saved one. */
  overlaps(keys: Keys): boolean
  toData(tree: unknown, data?: unknown): unknown
  /** Turns the Records above the saved paths into plain objects, which take any field. */
  loosen(data: unknown): unknown
  toTree(data: unknown, tree: unknown): unknown
  /** The data, with the defaults that it lacks at the saved paths. `defaults` is a tree, or data. */
  fill(data: unknown, defaults: unknown, isRemoved: IsRemoved): unknown
}

function isParent(value: unknown): boolean {
  return (
    isPlainObject(value) ||
    isMap(value) ||
    isRecord(value) ||
    isSequence(value) ||
    isNativeMap(value)
  )
}

function put(parent: unknown, keys: Keys, value: unknown): unknown {
  // A function would be taken for an updater.
  return applyEdit(parent, { keys, value: typeof value === 'function' ? () => value : value })
}

function copy(source: unknown, target: unknown, keys: Keys): unknown {
  if (!keys.length) return source
  const head = keys.slice(0, 1)
  const key = keys[0]!
  if (isRecord(target) && !target.has(`${key}`)) return target
  const parent = isParent(target) ? target : isRecord(source) ? {} : rebuild(source, [])
  return put(parent, head, copy(readKey(source, key), readKey(parent, key), keys.slice(1)))
}

/** Copies a path, or removes it from `target` if `source` lacks it. */
function mirror(source: unknown, target: unknown, keys: Keys): unknown {
  if (holds(source, keys)) return copy(source, target, keys)
  return holds(target, keys) ? applyEdit(target, { keys, remove: true }) : target
}

function holds(tree: unknown, keys: Keys): boolean {
  const isReached = keys.every((_, depth) => isParent(readPath(tree, keys.slice(0, depth))))
  return isReached && (!keys.length || hasPath(tree, keys))
}

function loosen(data: unknown, keys: Keys): unknown {
  return keys.reduce((loose: unknown, _, depth) => {
    const above = keys.slice(0, depth)
    const parent = readPath(loose, above)
    return isRecord(parent) ? put(loose, above, parent.toObject()) : loose
  }, data)
}

export function createSelection(listed: Keys[], root: unknown): Selection {
  // Field by field, a Record at the root needs no name.
  const whole = isRecord(root) ? Object.keys(root.toObject()).map((field) => [field]) : [[]]
  const paths: Keys[] = []
  const sorted = [...listed].sort((a, b) => a.length - b.length)
  for (const keys of sorted[0]?.length === 0 ? whole : sorted) {
    if (!paths.some((parent) => startsWith(keys, parent))) paths.push(keys)
  }

  const emptyData = (tree: unknown): unknown =>
    isRecord(tree) || !isParent(tree) ? {} : rebuild(tree, [])

  function fillPath(data: unknown, defaults: unknown, keys: Keys, isRemoved: IsRemoved): unknown {
    if (!holds(data, keys)) {
      const isGone = keys.some((_, depth) => isRemoved(keys.slice(0, depth + 1)))
      return isGone ? data : mirror(defaults, data, keys)
    }
    // At the root, a Map is filled too.
    const complete = !keys.length && isMap(defaults) ? fillEntries : fill
    return put(
      data,
      keys,
      complete(readPath(defaults, keys), readPath(data, keys), isRemoved, keys),
    )
  }

  return {
    paths,
    model: isParent(root) || paths[0]?.length !== 0 ? emptyData(root) : root,
    overlaps: (keys) => paths.some((path) => startsWith(keys, path) || startsWith(path, keys)),
    loosen: (data) => paths.reduce(loosen, data),
    toData: (tree, data = emptyData(tree)) =>
      paths.reduce((made, keys) => mirror(tree, made, keys), data),
    toTree: (data, tree) => paths.reduce((made, keys) => mirror(data, made, keys), tree),
    fill: (data, defaults, isRemoved) =>
      paths.reduce((made, keys) => fillPath(made, defaults, keys, isRemoved), data),
  }
}
