import type { Keys } from '../state/path'

/**
 * Things that belong to places of the tree, arranged so that a look at one place passes over all
 * others. A node exists only while it or a node below it holds something.
 */
export interface Places<Item> {
  parent?: Places<Item>
  key?: string
  children?: Map<string, Places<Item>>
  /** One item for each owner. */
  items?: Map<unknown, Item>
}

export function nodeAt<Item>(root: Places<Item>, keys: Keys): Places<Item> {
  return keys.reduce((parent, spelling) => {
    const key = `${spelling}`
    const children = (parent.children ??= new Map<string, Places<Item>>())
    return children.get(key) ?? children.set(key, { parent, key }).get(key)!
  }, root)
}

/** Returns the owner's item that this one replaces. */
export function put<Item>(node: Places<Item>, owner: unknown, item: Item): Item | undefined {
  const replaced = node.items?.get(owner)
  node.items = (node.items ?? new Map<unknown, Item>()).set(owner, item)
  return replaced
}

export function takeOut<Item>(node: Places<Item>, owner: unknown): void {
  node.items!.delete(owner)
  for (; node.parent && !node.items?.size && !node.children?.size; node = node.parent) {
    node.parent.children!.delete(node.key!)
  }
}

/** The items at the place, above it and below it. */
export function* around<Item>(node: Places<Item>, keys: Keys, depth = 0): Generator<Item> {
  if (node.items) yield* node.items.values()
  const next =
    depth < keys.length ? [node.children?.get(`${keys[depth]}`)] : node.children?.values()
  for (const child of next ?? []) if (child) yield* around(child, keys, depth + 1)
}

/** The items at the place and below it. */
export function within<Item>(root: Places<Item>, keys: Keys): Iterable<Item> {
  const node = keys.reduce((above, key) => above.children?.get(`${key}`) ?? {}, root)
  return around(node, [])
}
