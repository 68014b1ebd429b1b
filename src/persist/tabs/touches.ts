import { isImmutable } from '../../state/collections'
import { isSameKind, sizeOf } from '../../state/diff'
import { isPlainObject, isSequence, readPath } from '../../state/entries'
import { isReference, isSame } from '../../state/isSame'
import type { Keys } from '../../state/path'
import type { Write } from '../../state/state'
import type { Stamp } from '../encoding/item'
import type { Change } from '../encoding/parts'
import { ADDED, now, REMOVED, REWRITTEN, UNDONE } from './stamps'

/** The last write to one path. What it changed is found at the next save, once for all writes. */
interface Touch {
  keys: Keys
  at: number
  /** When it was last given a new value, as opposed to a changed copy. */
  replacedAt: number
  /** What the write left there. */
  value: unknown
  /** The same of the writes before it, newest first. */
  earlier: [at: number, value: unknown][]
  isUndo: boolean
  /** Whatever it put into a list is new, also beside an equal item. */
  isAdding: boolean
  /** The list there was made shorter, whatever was added afterwards. */
  hasShrunk: boolean
}

/** Where and when this tab has written since its data was last encoded. */
export interface Touches {
  note(write: Write, isAdding: boolean): void
  isEmpty(): boolean
  /** Whether a single value was written. That counts against another tab's write, also if it is the old one. */
  hasValues(): boolean
  /** When each of these changes was made. */
  stamps(changes: Change[], data: unknown): Stamp[]
}

const [MAX_TOUCHES, MAX_EARLIER] = [1000, 16]

const nameOf = (keys: readonly unknown[]): string => keys.map(String).join('\0')

const hasGrown = (before: unknown, after: unknown): boolean =>
  isSequence(before) && isSequence(after) && isSame(before, after.slice(0, sizeOf(before)))

/** Whether an object was plainly made from the one before it, by adding, removing or spreading. */
function isCopy(before: unknown, after: unknown): boolean {
  if (!isPlainObject(before) || !isPlainObject(after)) return false
  const keys = Object.keys(before)
  if (keys.some((key) => isReference(before[key]) && before[key] === after[key])) return true
  const common = keys.filter((key) => key in after)
  const kept = common.filter((key) => before[key] === after[key]).length
  if (common.length < keys.length)
    return kept === common.length && (kept > 0 || !Object.keys(after).length)
  // A list that has only grown speaks neither for it nor against it.
  return 2 * kept >= keys.filter((key) => !hasGrown(before[key], after[key])).length
}

/** An updater that changes its argument and returns a copy leaves two equal values. */
function hasChangedInPlace({ value, earlier }: Touch): boolean {
  const newer = (at: number): unknown => (at ? earlier[at - 1]![1] : value)
  return !isImmutable(value) && earlier.some(([, former], at) => isSame(former, newer(at)))
}

/** When a place at or below the touch got its present value. */
function timeOf({ keys, at, value, earlier }: Touch, place: unknown[]): number {
  const read = (whole: unknown): unknown => readPath(whole, place.slice(keys.length) as Keys)
  for (const [time, former] of earlier) {
    if (!Object.is(read(former), read(value))) break
    at = time
  }
  return at
}

export function createTouches(tab: string): Touches {
  const touches = new Map<string, Touch>()

  /** The last write at that path or above it. */
  function lastOver(keys: unknown[]): Touch | undefined {
    let found: Touch | undefined
    for (let depth = keys.length; depth >= 0; depth--) {
      const touch = touches.get(nameOf(keys.slice(0, depth)))
      if (touch && touch.at > (found?.at ?? 0)) found = touch
    }
    return found
  }

  /** The exact write if its value is still there. */
  function find({ keys }: Change, data: unknown): Touch | undefined {
    const exact = touches.get(nameOf(keys))
    return exact && Object.is(exact.value, readPath(data, exact.keys)) ? exact : lastOver(keys)
  }

  return {
    note({ kind, edit, before, after }, isAdding) {
      const parent = edit.keys.slice(0, -1)
      // Removing from a list moves the later items.
      const shifts = edit.remove && isSequence(readPath(before, parent))
      const isMany = touches.size >= MAX_TOUCHES
      const keys = isMany ? [] : shifts ? parent : edit.keys
      const [old, value] = [readPath(before, keys), readPath(after, keys)]
      const isUpdater = typeof edit.value === 'function'
      // An updater that finds nothing there makes a container for what it adds.
      const isUpdate = old === undefined ? isReference(value) : isSameKind(old, value)
      const isEdit =
        isMany || shifts || before === after || (isUpdater ? isUpdate : isCopy(old, value))
      const [name, at] = [nameOf(keys), now()]
      const last = touches.get(name)
      const hasShrunk = isSequence(old) && isSequence(value) && sizeOf(value) < sizeOf(old)
      touches.set(name, {
        keys,
        at,
        replacedAt: isEdit ? (last?.replacedAt ?? 0) : at,
        value,
        earlier: last ? [[last.at, last.value], ...last.earlier.slice(0, MAX_EARLIER)] : [],
        isUndo: kind === 'undo' || !!last?.isUndo,
        isAdding: (isAdding && isUpdater) || !!last?.isAdding,
        hasShrunk: hasShrunk || !!last?.hasShrunk,
      })
    },
    isEmpty: () => !touches.size,
    hasValues: () =>
      [...touches.values()].some(({ replacedAt, value }) => replacedAt && !isReference(value)),
    stamps(changes, data) {
      const stamps: Stamp[] = []
      const add = (at: number, keys: readonly unknown[]): unknown =>
        stamps.push([at, ...keys.map(String)])
      const mark = (at: number, keys: readonly unknown[], sign: string): unknown =>
        add(at, [...keys, sign + tab])
      for (const touch of touches.values()) {
        const { keys, at, replacedAt, hasShrunk } = touch
        if (hasChangedInPlace(touch)) touch.earlier = []
        if (replacedAt) add(replacedAt, keys)
        if (hasShrunk) mark(at, keys, REMOVED)
      }
      for (const change of changes) {
        const { keys, isShift, hasShrunk } = change
        keys.forEach((key, depth) => {
          const whole = typeof key === 'number' && lastOver(keys.slice(0, depth))
          if (whole) mark(whole.at, keys.slice(0, depth), REWRITTEN)
        })
        const touch = find(change, data)
        if (!touch || touch.at === touch.replacedAt) continue
        const isMade = isReference(touch.value) && touch.keys.length === keys.length
        if (isShift || isMade) mark(touch.at, keys, isShift && touch.isAdding ? ADDED : REWRITTEN)
        else add(timeOf(touch, keys), keys)
        if (touch.isUndo && !isReference(readPath(data, keys as Keys))) mark(touch.at, keys, UNDONE)
        if (hasShrunk) mark(touch.at, keys, REMOVED)
      }
      return stamps
    },
  }
}
