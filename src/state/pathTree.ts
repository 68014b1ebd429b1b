import { readKey } from './entries'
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

function visit(node: Node, before: unknown, after: unknown, keys: Keys, depth: number): void {
  if (Object.is(before, after)) return
  node.marks?.forEach((mark) => mark())
  const { children } = node
  if (!children) return

  const visitChild = (child: Node | undefined): void =>
    child && visit(child, readKey(before, child.key), readKey(after, child.key), keys, depth + 1)
  if (depth >= keys.length) return children.forEach(visitChild)
  const key = keys[depth]!
  visitChild(children.get(key))
  if (twin(key) !== key) visitChild(children.get(twin(key)))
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
    touch: (keys, before, after) => visit(root, before, after, keys, 0),
  }
}
