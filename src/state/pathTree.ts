import { readKey, readPath } from './entries'
import { twin } from './path'
import type { Key, Keys } from './path'

/** Told that what it watches may have changed. Runs no user code. */
export type Mark = () => void

/** A node exists only while it or a node below it is watched. */
interface Node {
  parent: Node | undefined
  key: Key
  children: Map<Key, Node> | undefined
  first: Watch | undefined
  last: Watch | undefined
}

/** A node's watches are a linked list, in their order: most nodes have one, and a Set weighs more. */
interface Watch {
  mark: Mark
  previous: Watch | undefined
  next: Watch | undefined
}

/** The watched paths, arranged so that a write visits only those it can affect. */
export interface PathTree {
  /** Returns the function that ends the watch. */
  watch(keys: Keys, mark: Mark): () => void
  /** Marks the watchers of all that differs between two trees, which differ only below `keys`. */
  touch(keys: Keys, before: unknown, after: unknown): void
}

function createNode(parent: Node | undefined, key: Key): Node {
  return { parent, key, children: undefined, first: undefined, last: undefined }
}

function markAll(node: Node | undefined): void {
  for (let watch = node?.first; watch; watch = watch.next) watch.mark()
}

function unlink(node: Node, { previous, next }: Watch): void {
  if (previous) previous.next = next
  else node.first = next
  if (next) next.previous = previous
  else node.last = previous
  for (; node.parent && !node.first && !node.children?.size; node = node.parent) {
    node.parent.children!.delete(node.key)
  }
}

/** Marks the watchers below a node whose values differ. Shared subtrees are not entered. */
function markBelow(node: Node, before: unknown, after: unknown): void {
  node.children?.forEach((child, key) => {
    const from = readKey(before, key)
    const to = readKey(after, key)
    if (Object.is(from, to)) return
    markAll(child)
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
  markAll(node)
  if (!node?.children) return
  if (depth === keys.length) return markBelow(node, readPath(before, keys), readPath(after, keys))
  const key = keys[depth]!
  const other = twin(key)
  markAlong(node.children.get(key), keys, depth + 1, before, after)
  if (other !== key) markAlong(node.children.get(other), keys, depth + 1, before, after)
  // JavaScript's own Map has a size, which changes with its entries.
  markAll(node.children.get('size'))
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
      let watch: Watch | undefined = { mark, previous: node.last, next: undefined }
      if (node.last) node.last.next = watch
      node.first ??= watch
      node.last = watch
      return () => {
        if (watch) unlink(node, watch)
        watch = undefined
      }
    },
    touch: (keys, before, after) => markAlong(root, keys, 0, before, after),
  }
}
