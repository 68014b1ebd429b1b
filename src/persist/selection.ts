import { isMap, isRecord } from 'immutable'
import { hasPath } from '../state/diff'
import { applyEdit, isPlainObject, isSequence, readKey, readPath } from '../state/entries'
import { startsWith } from '../state/path'
import type { Keys } from '../state/path'
import { rebuild } from './containers'

/**
 * Moves the saved paths between the tree and the data. The data has the shape of the tree, with plain
 * objects for the Records above those paths. What else it holds, from a release that saved more, stays.
 */
export interface Selection {
  paths: Keys[]
  /** Whether a saved path differs between two trees. */
  differs(a: unknown, b: unknown): boolean
  toData(tree: unknown, data?: unknown): unknown
  /** Turns the Records above the saved paths into plain objects, which take any field. */
  loosen(data: unknown): unknown
  /** `blend` makes the new value of a path from the tree's and the data's. */
  toTree(data: unknown, tree: unknown, blend?: Blend): unknown
}

type Blend = (old: unknown, value: unknown) => unknown

function isParent(value: unknown): boolean {
  return isPlainObject(value) || isMap(value) || isRecord(value) || isSequence(value)
}

function put(parent: unknown, keys: Keys, value: unknown): unknown {
  // A function would be taken for an updater.
  return applyEdit(parent, { keys, value: typeof value === 'function' ? () => value : value })
}

function copy(source: unknown, target: unknown, keys: Keys, blend: Blend): unknown {
  if (!keys.length) return blend(target, source)
  const head = keys.slice(0, 1)
  const key = keys[0]!
  if (isRecord(target) && !target.has(`${key}`)) return target
  const parent = isParent(target) ? target : isRecord(source) ? {} : rebuild(source, [])
  return put(parent, head, copy(readKey(source, key), readKey(parent, key), keys.slice(1), blend))
}

/** Copies a path, or removes it from `target` if `source` lacks it. */
function mirror(source: unknown, target: unknown, keys: Keys, blend: Blend): unknown {
  if (holds(source, keys)) return copy(source, target, keys, blend)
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

const replace: Blend = (_, value) => value

export function createSelection(listed: Keys[], root: unknown): Selection {
  // Field by field, a Record at the root needs no name.
  const whole = isRecord(root) ? Object.keys(root.toObject()).map((field) => [field]) : [[]]
  const paths: Keys[] = []
  const sorted = [...listed].sort((a, b) => a.length - b.length)
  for (const keys of sorted[0]?.length === 0 ? whole : sorted) {
    if (!paths.some((parent) => startsWith(keys, parent))) paths.push(keys)
  }

  return {
    paths,
    differs: (a, b) =>
      paths.some((keys) => {
        const value = readPath(a, keys)
        if (!Object.is(value, readPath(b, keys))) return true
        return value === undefined && holds(a, keys) !== holds(b, keys)
      }),
    loosen: (data) => paths.reduce(loosen, data),
    toData: (tree, data = isRecord(tree) || !isParent(tree) ? {} : rebuild(tree, [])) =>
      paths.reduce((made, keys) => mirror(tree, made, keys, replace), data),
    toTree: (data, tree, blend) =>
      paths.reduce((made, keys) => {
        // On loading, a path that was not saved keeps its default.
        return blend && !holds(data, keys) ? made : mirror(data, made, keys, blend ?? replace)
      }, tree),
  }
}
