import { isMap, isRecord } from 'immutable'
import { check } from '../checks'
import type { Change } from '../state/diff'
import { applyEdit, isPlainObject, isSequence, readKey } from '../state/entries'
import { toWritableKeys, twin } from '../state/path'
import type { Key, Keys, Path } from '../state/path'
import { shapeOf } from './shape'

export interface HideOptions<Paths = readonly Path[]> {
  /**
   * State paths whose values are shown as `[hidden]`. Copies of them elsewhere are not.
   * @default []
   */
  hide?: Paths
}

/** Shown in place of a hidden value. */
export const HIDDEN = '[hidden]'

/**
 * Hides paths of the state from a debugging tool. Only the containers above a hidden path are
 * copied, each once, so what two trees share their masked forms share too.
 */
export interface Mask {
  tree(tree: unknown): unknown
  /** `value` as it may be shown, given that it stands at `keys`. */
  value(keys: Keys, value: unknown): unknown
  /** `keys` cut off at a hidden path, because the keys below one are secret too. */
  keys(keys: Keys): Keys
  /** Takes the changes between unmasked trees. All those inside one hidden path become one. */
  changes(changes: readonly Change[]): Change[]
  /** What `value`, standing at `keys`, holds at and below hidden paths: for finding copies. */
  secrets(keys: Keys, value: unknown): unknown[]
}

/** A place on the way to hidden paths. Keys are strings, so that `5` and `'5'` meet. */
interface Place {
  keys: Keys
  isHidden?: boolean
  below: Map<string, Place>
  masked: WeakMap<object, unknown>
}

const createPlace = (keys: Keys): Place => ({ keys, below: new Map(), masked: new WeakMap() })

function addPath(root: Place, keys: Keys): void {
  let place = root
  for (const key of keys) {
    const next = place.below.get(`${key}`) ?? createPlace([...place.keys, key])
    place.below.set(`${key}`, next)
    place = next
  }
  place.isHidden = true
}

function maskEntry(container: unknown, key: Key, place: Place): unknown {
  const value = readKey(container, key)
  const masked = maskAt(place, value)
  if (Object.is(masked, value)) return container
  const isUnwritable = key === '__proto__' && !isMap(container)
  return isUnwritable ? HIDDEN : applyEdit(container, { keys: [key], value: () => masked })
}

function maskAt(place: Place, value: unknown): unknown {
  if (place.isHidden) return value === undefined ? value : HIDDEN
  if (!place.below.size || typeof value !== 'object' || !value) return value
  // Anything else, such as a class instance, cannot be copied with one entry changed. It is hidden
  // even while it lacks the entry, because it may gain that without a write.
  if (!isMap(value) && !isRecord(value) && !isSequence(value) && !isPlainObject(value))
    return HIDDEN
  if (place.masked.has(value)) return place.masked.get(value)
  let masked: unknown = value
  for (const [name, below] of place.below) {
    // A Map may hold both spellings of a key.
    for (const key of new Set([name, twin(name)])) masked = maskEntry(masked, key, below)
  }
  place.masked.set(value, masked)
  return masked
}

const MAX_SECRETS = 1000

function hiddenIn(place: Place, value: unknown): unknown[] {
  if (place.isHidden) return [value]
  return [...place.below].flatMap(([name, below]) =>
    [...new Set([name, twin(name)])].flatMap((key) => hiddenIn(below, readKey(value, key))),
  )
}

/** The values and what they hold, shallowest first. Flags and empty values would match by chance. */
function withContents(values: unknown[]): unknown[] {
  const found = new Set(values)
  for (const value of found) {
    try {
      const shape = typeof value === 'object' && value ? shapeOf(value) : ''
      for (const [, item] of typeof shape === 'string' ? [] : shape.entries) {
        if (found.add(item).size > MAX_SECRETS) break
      }
    } catch {
      // A getter threw, so no preview shows what is behind it.
    }
    if (found.size > MAX_SECRETS) break
  }
  return [...found].filter((value) => value && value !== true)
}

/** Checks the option `hide`. `owner` names the function or component that was given it. */
export function createMask(hide: unknown = [], owner: string): Mask {
  check(Array.isArray(hide), `The option hide of ${owner}`, hide, 'an array of paths')
  const root = createPlace([])
  for (const path of hide) {
    const isPath = typeof path === 'string' || Array.isArray(path)
    check(isPath, `Each path in the option hide of ${owner}`, path, 'like "a.b" or ["a", "b"]')
    addPath(root, toWritableKeys(path))
  }

  /** The place at `keys`, or the hidden one above it. */
  function find(keys: Keys): Place | undefined {
    let place: Place | undefined = root
    for (const key of keys) if (!place?.isHidden) place = place?.below.get(`${key}`)
    return place
  }

  const mask: Mask = {
    tree: (tree) => maskAt(root, tree),
    value(keys, value) {
      const place = find(keys)
      return place ? maskAt(place, value) : value
    },
    keys(keys) {
      const place = find(keys)
      return place?.isHidden ? keys.slice(0, place.keys.length) : keys
    },
    secrets(keys, value) {
      const place = find(keys)
      return place ? withContents(hiddenIn(place, value)) : []
    },
    changes(changes) {
      const told = new Set<Place | undefined>()
      return changes.flatMap(({ op, keys, before, after }): Change[] => {
        const shown = mask.keys(keys)
        if (shown.length === keys.length) {
          return [{ op, keys, before: mask.value(keys, before), after: mask.value(keys, after) }]
        }
        if (told.has(find(keys))) return []
        told.add(find(keys))
        return [{ op: 'replace', keys: shown, before: HIDDEN, after: HIDDEN }]
      })
    },
  }
  return mask
}
