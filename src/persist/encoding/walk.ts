import { show, TideError } from '../../errors'

/** A container taken apart. */
export interface Branch {
  /** Its members or, if it is keyed, each key followed by its value. */
  items: unknown[]
  isKeyed?: boolean
  /** Puts the rebuilt items together. */
  close(items: unknown[]): unknown
}

/** Returns `undefined` for a value that stays as it is. What it throws is given a path. */
export type Open = (value: object) => Branch | undefined

/** Puts the value in the place of a part, without going into it. */
export const leaf = (value: unknown): Branch => ({ items: [], close: () => value })

const MAX_LEVELS = 256

export function checkLevels(levels: number): void {
  if (levels > MAX_LEVELS) throw new Error('the data is nested over 256 levels. Flatten it.')
}

export const CYCLE = 'it contains itself. Refer to it by an id.'

/** Shared parts count each time, or a short text could stand for a tree that takes for ever to compare. */
export const MAX_VALUES = 50_000_000

export function checkSize(size: number): void {
  if (size > MAX_VALUES) throw new Error('the data holds over 50 million values. Save less.')
}

export function flatten(entries: Iterable<readonly [unknown, unknown]>): unknown[] {
  const items: unknown[] = []
  for (const [key, value] of entries) items.push(key, value)
  return items
}

export function unzip(
  entries: Iterable<readonly [unknown, unknown]>,
): Record<'keys' | 'values', unknown[]> {
  const all = [...entries]
  return { keys: all.map(([key]) => key), values: all.map(([, value]) => value) }
}

export function pairs<Key>(items: unknown[]): [Key, unknown][] {
  // The caller knows what kind of key it flattened.
  return Array.from({ length: items.length / 2 }, (_, i) => [items[2 * i] as Key, items[2 * i + 1]])
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : show(error)
}

function showPath(keys: unknown[]): string {
  if (!keys.length) return 'the root'
  return `[${keys.slice(0, 12).map(show).join(', ')}${keys.length > 12 ? ', …' : ''}]`
}

export function failure(verb: string, keys: unknown[], cause: unknown): TideError {
  const message = `Cannot ${verb} the value at ${showPath(keys)}: ${messageOf(cause)}`
  return new TideError('bad-data', message, { cause })
}

/**
 * Rebuilds a tree from its leaves up. A part that occurs twice is rebuilt once. The encoder keeps to
 * the same limits, so what was written can be read.
 */
export function walk(root: unknown, verb: string, open: Open): unknown {
  // An entry without a result is a container on the way down.
  const seen = new Map<object, { result: unknown; levels: number; size: number } | undefined>()
  const keys: unknown[] = []
  let count = 0
  let deepest = 0

  function reach(level: number, size: number): void {
    checkLevels(level)
    checkSize((count += size))
    deepest = Math.max(deepest, level)
  }

  function visit(value: unknown): unknown {
    if (typeof value !== 'object' || !value) return value
    const known = seen.get(value)
    if (known) {
      reach(keys.length + known.levels, known.size)
      return known.result
    }
    if (seen.has(value)) throw new Error(CYCLE)
    const branch = open(value)
    if (!branch) return value

    const { items, isKeyed } = branch
    const [countBefore, deepestBefore] = [count, deepest]
    seen.set(value, undefined)
    deepest = 0
    reach(keys.length + 1, items.length)
    const rebuilt = items.map((item, index) => {
      keys.push(isKeyed ? items[index - (index % 2)] : index)
      const result = visit(item)
      keys.pop()
      return result
    })
    const result = branch.close(rebuilt)
    seen.set(value, { result, levels: deepest - keys.length, size: count - countBefore })
    deepest = Math.max(deepest, deepestBefore)
    return result
  }

  try {
    return visit(root)
  } catch (cause) {
    throw failure(verb, keys, cause)
  }
}
