import { readKey, readPath } from './entries'
import { twin } from './path'
import type { Key, Keys } from './path'

/** Told that what it watches may have changed. Runs no user code. */
export type Mark = () => void

/** A node exists only while it or a node below it has a mark. */
interface Node {
  parent: Node | undefined
  key: Key
  children: Map<Key, Node> | undefined
  marks: Set<Mark> | undefined
}

/** The watched paths, arranged so that a write visits only those it can affect. */
export interface PathTree {
  /** Returns the function that ends the watch. */
  watch(keys: Keys, mark: Mark): () => void
  /** Marks the watchers of all that differs between two trees, which differ only below `keys`. */
  touch(keys: Keys, before: unknown, after: unknown): void
}

function createNode(parent: Node | undefined, key: Key): Node {
  return { parent, key, children: undefined, marks: undefined }
}

const run = (mark: Mark): void => mark()

/** Marks the watchers below a node whose values differ. Shared subtrees are not entered. */
function markBelow(node: Node, before: unknown, after: unknown): void {
  node.children?.forEach((child, key) => {
    const from = readKey(before, key)
    const to = readKey(after, key)
    if (Object.is(from, to)) return
    child.marks?.forEach(run)
    markBelow(child, from, to)
  })
}

/** All that lies on a write's own path has changed, so no value is read on the way down. */
function markAlong(
  node: Node | undefined,
  keys: Keys,
  depth: number,
  before: unknown,
  after: unknown,
): void {
  node?.marks?.forEach(run)
  if (!node?.children) return
  if (depth === keys.length) return markBelow(node, readPath(before, keys), readPath(after, keys))
  const key = keys[depth]!
  const other = twin(key)
  markAlong(node.children.get(key), keys, depth + 1, before, after)
  if (other !== key) markAlong(node.children.get(other), keys, depth + 1, before, after)
}

export function createPathTree(): PathTree {
  const root = createNode(undefined, '')
  return {
    watch(keys, mark) {
      let node = root
      for (const key of keys) {
        const children = (node.children ??= new Map<Key, Node>())
        let child = children.get(key)
        if (!child) children.set(key, (child = createNode(node, key)))
        node = child
      }
      const marks = (node.marks ??= new Set()).add(mark)
      return () => {
        if (!marks.delete(mark)) return
        while (node.parent && !node.marks?.size && !node.children?.size) {
          node.parent.children!.delete(node.key)
          node = node.parent
        }
      }
    },
    touch: (keys, before, after) => markAlong(root, keys, 0, before, after),
  }
}
