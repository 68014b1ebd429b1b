import { isMap } from 'immutable'
import { hasPath } from '../../state/diff'
import { isSequence, readKey } from '../../state/entries'
import type { Keys } from '../../state/path'
import { hasFields, open } from './containers'

// Saved data that lacks a default may be older than it, or its user may have removed it. So an item
// keeps a mark of each default that was removed.

/** The keys of the defaults, taken before the app can change them in place. */
export type Outline = Map<string, Outline | undefined>

export function hash(text: string): string {
  let [low, high] = [0x811c9dc5, 5381]
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193)
    high = Math.imul(high, 33) + text.charCodeAt(at)
  }
  return ((low >>> 0) * 0x10000 + (high & 0xffff)).toString(36)
}

/** Not the path itself, whose keys may be those of a user who has signed out. */
export const markOf = (keys: readonly unknown[]): string => hash(JSON.stringify(keys.map(String)))

/** Of the containers that are filled from their defaults: Maps count only in the first `mapLevels`. */
export function outlineOf(defaults: unknown, mapLevels: number): Outline | undefined {
  const seen = new Map<unknown, Outline | undefined>()
  function visit(value: unknown, level: number): Outline | undefined {
    const isFilled = hasFields(value) || (level < mapLevels && isMap(value))
    if (!isFilled || level > 256 || seen.has(value)) return seen.get(value)
    seen.set(value, undefined)
    const outline: Outline = new Map()
    open(value)?.forEach(([, item], name) => outline.set(name, visit(item, level + 1)))
    seen.set(value, outline)
    return outline
  }
  return visit(defaults, 0)
}

/** The marks of the defaults that `data` lacks, on the way to that path or below it. */
export function findRemoved(
  root: Outline | undefined,
  data: unknown,
  path: readonly unknown[],
): string[] {
  const marks: string[] = []
  function visit(outline: Outline | undefined, value: unknown, keys: Keys): void {
    if (!outline || typeof value !== 'object' || !value || isSequence(value)) return
    for (const name of keys.length < path.length ? [String(path[keys.length])] : outline.keys()) {
      if (!outline.has(name)) continue
      if (hasPath(value, [name])) visit(outline.get(name), readKey(value, name), [...keys, name])
      else marks.push(markOf([...keys, name]))
    }
  }
  visit(root, data, [])
  return marks
}
