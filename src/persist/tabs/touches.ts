import { isSameKind } from '../../state/diff'
import { isPlainObject, isSequence, readPath } from '../../state/entries'
import { isReference } from '../../state/isSame'
import type { Keys } from '../../state/path'
import type { Write } from '../../state/state'
import type { Stamp } from '../encoding/item'
import type { Change } from '../encoding/parts'
import { ADDED, now, SHIFTED } from './stamps'

/** The last write to one path. What it changed is found at the next save, once for all writes. */
interface Touch {
  keys: Keys
  at: number
  /** When it was last given a new value, as opposed to a changed copy. */
  replacedAt: number
  /** What the write left there. */
  value: unknown
  /** Whatever it put into a list is new, also beside an equal item. */
  isAdding: boolean
}

/** Where and when this tab has written since its data was last encoded. */
export interface Touches {
  note(write: Write, isAdding: boolean): void
  paths(): Keys[]
  /** When each of these changes was made. */
  stamps(changes: Change[], data: unknown): Stamp[]
}

const MAX_TOUCHES = 1000

const nameOf = (keys: readonly unknown[]): string => keys.map(String).join('\0')

/** Whether an object was plainly made from the one before it, by adding, removing or spreading. */
function isCopy(before: unknown, after: unknown): boolean {
  if (!isPlainObject(before) || !isPlainObject(after)) return false
  const keys = Object.keys(before)
  if (keys.some((key) => isReference(before[key]) && before[key] === after[key])) return true
  const common = keys.filter((key) => key in after)
  return (!keys.length || common.length > 0) && common.every((key) => before[key] === after[key])
}

export function createTouches(): Touches {
  const touches = new Map<string, Touch>()

  /** The exact write if its value is still there, or else the last one at that path or above it. */
  function find({ keys }: Change, data: unknown): Touch | undefined {
    let found: Touch | undefined
    for (let depth = keys.length; depth >= 0; depth--) {
      const touch = touches.get(nameOf(keys.slice(0, depth)))
      if (touch && touch.at > (found?.at ?? 0)) found = touch
      if (found && depth === keys.length && Object.is(found.value, readPath(data, found.keys)))
        break
    }
    return found
  }

  return {
    note({ edit, before, after }, isAdding) {
      const parent = edit.keys.slice(0, -1)
      // Removing from a list moves the later items.
      const shifts = edit.remove && isSequence(readPath(before, parent))
      const isMany = touches.size >= MAX_TOUCHES
      const keys = isMany ? [] : shifts ? parent : edit.keys
      const [old, value] = [readPath(before, keys), readPath(after, keys)]
      const isUpdater = typeof edit.value === 'function'
      const isEdit =
        isMany ||
        shifts ||
        before === after ||
        (isUpdater ? isSameKind(old, value) : isCopy(old, value))
      const [name, at] = [nameOf(keys), now()]
      const earlier = touches.get(name)
      const replacedAt = isEdit ? (earlier?.replacedAt ?? 0) : at
      isAdding = (isAdding && isUpdater) || !!earlier?.isAdding
      touches.set(name, { keys, at, replacedAt, value, isAdding })
    },
    paths: () => [...touches.values()].map(({ keys }) => keys),
    stamps(changes, data) {
      const stamps: Stamp[] = []
      for (const { keys, replacedAt } of touches.values()) {
        if (replacedAt) stamps.push([replacedAt, ...keys.map(String)])
      }
      for (const change of changes) {
        const touch = find(change, data)
        if (!touch || touch.at === touch.replacedAt) continue
        const shift = change.isShift ? [touch.isAdding ? ADDED : SHIFTED] : []
        stamps.push([touch.at, ...change.keys.map(String), ...shift])
      }
      return stamps
    },
  }
}
