import { isSameKind } from '../../state/diff'
import { isSequence, readPath } from '../../state/entries'
import { MISSING } from '../../state/merge'
import type { MergeRules } from '../../state/merge'
import { emptied } from '../../state/mergeSlots'
import type { Keys } from '../../state/path'
import { hasFields } from '../data/containers'
import type { Item, Stamp } from '../encoding/item'
import { ADDED, isBelow } from './stamps'

/** When one side of a merge has written around a path, since the base. 0 stands for "not". */
interface Times {
  exact: number
  /** At the path or above it. */
  over: number
  inside: number
  /** The best guess at when it made its change there. */
  best: number
}

function timesIn(
  { writes, horizon }: Item,
  base: Item,
  isExact: boolean,
): (keys: unknown[]) => Times {
  const old = new Set(base.writes.map(String))
  const fresh = writes.filter((stamp) => !old.has(`${stamp}`))
  const newest = (fits: (stamp: Stamp) => boolean): number =>
    fresh.reduce((at, stamp) => (fits(stamp) ? Math.max(at, stamp[0]) : at), 0)
  return (keys) => {
    const over = newest(
      (stamp) => isBelow(stamp, keys.slice(0, stamp.length - 1)) && stamp.length <= keys.length + 1,
    )
    const exact = newest((stamp) => stamp.length === keys.length + 1 && isBelow(stamp, keys))
    const inside = newest((stamp) => stamp.length > keys.length + 1 && isBelow(stamp, keys))
    // An item may have had another index when it was written.
    const list = keys.findIndex((key) => typeof key === 'number')
    const nearby = list < 0 || !isExact ? 0 : newest((stamp) => isBelow(stamp, keys.slice(0, list)))
    return { exact, over, inside, best: Math.max(over, inside) || nearby || horizon }
  }
}

/**
 * Decides between what two tabs have done since `base`. `data` is the base's. `isExact`: neither has
 * any of the other's changes since then.
 */
export function rulesFor(
  base: Item,
  to: Item,
  current: Item,
  data: unknown,
  isExact: boolean,
): MergeRules {
  const [timesOfTo, timesOfCurrent] = [timesIn(to, base, isExact), timesIn(current, base, isExact)]
  return {
    toWins(conflict) {
      const { keys, toKeys, from } = conflict
      const [mine, theirs] = [timesOfTo(toKeys), timesOfCurrent(keys)]
      // An edit inside what the other has removed or replaced has nowhere to go.
      const isItem = isSequence(readPath(data, keys.slice(0, -1) as Keys))
      const isEdit = (value: unknown, other: unknown, { over }: Times): boolean =>
        (isItem && other === MISSING) || (!over && isSameKind(from, value) && !!emptied(value))
      const editsTo = isEdit(conflict.to, conflict.current, mine)
      const editsCurrent = isEdit(conflict.current, conflict.to, theirs)
      return editsTo === editsCurrent ? mine.best > theirs.best : editsCurrent
    },
    isWhole({ keys, toKeys, to: value }) {
      const [mine, theirs] = [timesOfTo(toKeys), timesOfCurrent(keys)]
      const [first, last] = [mine, theirs].sort((a, b) => a.exact - b.exact) as [Times, Times]
      return hasFields(value) && first.exact > 0 && first.inside < last.exact
    },
    keepsTwins: ({ keys, toKeys }) =>
      isExact && timesOfTo([...toKeys, ADDED]).exact + timesOfCurrent([...keys, ADDED]).exact > 0,
  }
}
