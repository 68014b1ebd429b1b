import { isSameKind } from '../../state/diff'
import { applyEdit, isSequence, readPath } from '../../state/entries'
import { isReference } from '../../state/isSame'
import { MISSING } from '../../state/merge'
import type { MergeRules } from '../../state/merge'
import { emptied } from '../../state/mergeSlots'
import type { Way } from '../../state/pairing'
import type { Keys } from '../../state/path'
import { hasFields } from '../data/containers'
import type { Item, Stamp } from '../encoding/item'
import { ADDED, isBelow, REMOVED, REWRITTEN, UNDONE } from './stamps'

/** What one side of a merge has written since the base. */
export interface Side {
  stamps: Stamp[]
  /** The newest of its stamps that were dropped, or 0 if none was. */
  horizon: number
}

export function sideOf({ writes, horizon }: Item, base: Item): Side {
  const old = new Set(base.writes.map(String))
  const isComplete = horizon <= base.horizon || base.writes.some(([at]) => at === horizon)
  return {
    stamps: writes.filter((stamp) => !old.has(`${stamp}`)),
    horizon: isComplete ? 0 : horizon,
  }
}

/** When it last wrote at the path, at or above it, and inside it. 0 stands for "not". */
function timesOf({ stamps }: Side, keys: unknown[]): Record<'exact' | 'over' | 'inside', number> {
  const times = { exact: 0, over: 0, inside: 0 }
  for (const stamp of stamps) {
    const [at, depth] = [stamp[0], stamp.length - 1]
    if (!isBelow(stamp, keys.slice(0, depth))) continue
    const place = depth > keys.length ? 'inside' : 'over'
    times[place] = Math.max(times[place], at)
    if (depth === keys.length) times.exact = Math.max(times.exact, at)
  }
  return times
}

const hasMark = ({ stamps }: Side, keys: unknown[], mark: string): boolean =>
  stamps.some((one) => isBelow(one, keys) && `${one[keys.length + 1]}`[0] === mark)

const hasMarkOver = (side: Side, keys: unknown[], mark: string): boolean =>
  [...keys, ''].some((_, depth) => hasMark(side, keys.slice(0, depth), mark))

export function wayOf(side: Side, keys: unknown[]): Way {
  const hasRemoved = hasMark(side, keys, REMOVED)
  const { over, inside } = timesOf(side, keys)
  const mayHaveShifted = [ADDED, REMOVED, REWRITTEN].some((mark) => hasMarkOver(side, keys, mark))
  if (side.horizon || over || !inside || mayHaveShifted) return { hasRemoved }
  const indexes = new Map<number, boolean>()
  const stamps = side.stamps.filter((one) => isBelow(one, keys))
  for (const stamp of stamps) {
    const at = +stamp[keys.length + 1]!
    indexes.set(at, indexes.get(at) || stamp.length === keys.length + 2)
  }
  return { indexes, hasRenamed: stamps.some((stamp) => stamp[keys.length + 2] === 'id') }
}

/** The base's data, with a value of its own wherever both have written one: then neither has left it as it was. */
export function withContested(data: unknown, to: Side, current: Side): unknown {
  return to.stamps.reduce((tree, [, ...keys]) => {
    const value = readPath(tree, keys)
    const isContested = value !== undefined && !isReference(value) && timesOf(current, keys).exact
    // An index may stand for another item on each side.
    const isInList = keys.some((_, depth) => isSequence(readPath(tree, keys.slice(0, depth))))
    const parent = keys.length ? readPath(tree, keys.slice(0, -1)) : {}
    return isContested && !isInList && emptied(parent)
      ? applyEdit(tree, { keys, value: Symbol() })
      : tree
  }, data)
}

/** What is known of the place where the two sides parted. */
interface Fork {
  data: unknown
  /** Neither has any of the other's changes since then. */
  isExact: boolean
  /** It is only this tab's defaults, which the other may not have had. */
  isAssumed: boolean
}

/** Decides between what two tabs have done since they parted. */
export function rulesFor(to: Side, current: Side, { data, isExact, isAssumed }: Fork): MergeRules {
  /** The best guess at when a side made its change there. */
  function bestTime(side: Side, keys: unknown[]): number {
    const { over, inside } = timesOf(side, keys)
    // An item may have had another index when it was written.
    const list = keys.findIndex((key) => typeof key === 'number')
    const nearby = list < 0 || !isExact ? 0 : timesOf(side, keys.slice(0, list)).inside
    return Math.max(over, inside) || nearby || side.horizon
  }

  return {
    toWins(conflict) {
      const { keys, toKeys, from } = conflict
      const [mine, theirs] = [bestTime(to, toKeys), bestTime(current, keys)]
      // A side that has not written there has only had other defaults, as with a random id.
      if (isAssumed && !mine !== !theirs) return mine > theirs
      // An edit inside what the other has removed or replaced has nowhere to go.
      const isItem = isSequence(readPath(data, keys.slice(0, -1) as Keys))
      const isEdit = (value: unknown, other: unknown, over: number): boolean =>
        (isItem && other === MISSING) || (!over && isSameKind(from, value) && !!emptied(value))
      const editsTo = isEdit(conflict.to, conflict.current, timesOf(to, toKeys).over)
      const editsCurrent = isEdit(conflict.current, conflict.to, timesOf(current, keys).over)
      return editsTo === editsCurrent ? mine > theirs : editsCurrent
    },
    isWhole({ keys, toKeys, to: value }) {
      const [mine, theirs] = [timesOf(to, toKeys), timesOf(current, keys)]
      const [first, last] = mine.exact < theirs.exact ? [mine, theirs] : [theirs, mine]
      return hasFields(value) && first.exact > 0 && first.inside < last.exact
    },
    isUndone: ({ keys, toKeys }, isTo) =>
      isTo ? hasMark(to, toKeys, UNDONE) : hasMark(current, keys, UNDONE),
    keepsTwins: ({ keys, toKeys }) =>
      isExact && (hasMark(to, toKeys, ADDED) || hasMark(current, keys, ADDED)),
    waysOf: ({ keys, toKeys }) => (isExact ? [wayOf(to, toKeys), wayOf(current, keys)] : [{}, {}]),
  }
}

/** An open call's writes stay on top of another tab's. If it fails, the replay brings those out. */
export const rulesUnderOpenCalls = (arrived: Side, open: Side): MergeRules => ({
  toWins: () => false,
  keepsTwins: ({ keys, toKeys }) =>
    !!arrived.horizon || hasMark(arrived, toKeys, ADDED) || hasMarkOver(open, keys, ADDED),
  waysOf: ({ keys, toKeys }) => [wayOf(arrived, toKeys), wayOf(open, keys)],
})
