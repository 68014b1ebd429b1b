import { align, differOnlyInId, hasId, idOf, isGuess } from './align'
import type { Origins } from './align'
import { isReference, isSame } from './isSame'

// `align` has only the values of one side to go by. A merge also has the other side, and may know how
// each was written. Where a wrong pairing would lose a write, it takes the one that loses none.

/** For each index that was written at or inside, whether it was given a whole value. */
type Indexes = Map<number, boolean>

/** How one side has written to a list. */
export interface Way {
  /** If it has written only by index, so that nothing has shifted. */
  indexes?: Indexes
  hasRemoved?: boolean
  /** Whether it has written the id of an item. */
  hasRenamed?: boolean
}

export type Ways = [to: Way, current: Way]

/** Whether what both sides have put into a list are additions of their own, however alike. */
export type AreDistinct = () => boolean

/**
 * Removing one item and adding another looks like an edit. If the other side has not left that item as
 * it was either, the edit could be lost, so it counts as an addition: at the end of the list, where
 * the other side has removed the item, and anywhere on a side that has removed something.
 */
function splitGuesses(
  base: unknown[],
  lists: unknown[][],
  origins: Origins[],
  areDistinct: AreDistinct,
  ways?: Ways,
): void {
  const untouched = origins.map(
    (own, side) => new Set(own.filter((origin, at) => Object.is(base[origin!], lists[side]![at]))),
  )
  origins.forEach((own, side) => {
    const { indexes, hasRemoved } = ways?.[side] ?? {}
    const kept = new Set(origins[1 - side])
    let isAtEnd = true
    for (let at = own.length - 1; at >= 0 && !indexes; at--) {
      const [origin, item] = [own[at], lists[side]![at]]
      if (origin === undefined) continue
      isAtEnd &&= !isReference(item) && !untouched[side]!.has(origin)
      if (untouched[0]!.has(origin) || untouched[1]!.has(origin)) continue
      const isAtRisk = hasRemoved || (ways && !kept.has(origin))
      if ((isAtRisk && isGuess(base[origin], item)) || (isAtEnd && areDistinct()))
        own[at] = undefined
    }
  })
}

/** Whether the writes at those indexes explain all that differs, and have left each item the one it was. */
function isInPlace(base: unknown[], list: unknown[], { indexes, hasRenamed }: Way = {}): boolean {
  if (!indexes) return false
  const replaced = [...indexes].filter(([at, isWhole]) => isWhole && at < base.length)
  // Two whole values may be a swap, and one with an id may be another item.
  if (list.length < base.length || replaced.length > 1 || replaced.some(([at]) => hasId(base[at])))
    return false
  return list.every((item, at) => {
    if (!indexes.has(at)) return isSame(item, base[at])
    const id = idOf(item)
    if (id === idOf(base[at])) return true
    return (hasRenamed || !hasId(base[at])) && !(id && base.some((old) => idOf(old) === id))
  })
}

/** Pairs an item that has got another id with the one in its place, if the other side has edited that. */
function followNewIds(base: unknown[], lists: unknown[][], origins: Origins[], ways: Ways): void {
  origins.forEach((own, side) => {
    if (ways[side]!.hasRemoved || own.length !== base.length) return
    own.forEach((origin, at) => {
      if (origin !== undefined || !differOnlyInId(base[at], lists[side]![at]) || own.includes(at))
        return
      const theirs = origins[1 - side]!.indexOf(at)
      if (theirs >= 0 && !isSame(lists[1 - side]![theirs], base[at])) own[at] = at
    })
  })
}

/** Finds the items of both sides' lists in the base. */
export function pairItems(
  base: unknown[],
  sides: unknown[][],
  areDistinct?: AreDistinct,
  ways?: Ways,
): Origins[] {
  const mayBeBoard = sides.every(({ length }) => length === base.length)
  const origins = sides.map((list, side) => {
    if (!isInPlace(base, list, ways?.[side])) return align(base, list, mayBeBoard)
    return list.map((_, at) => (at < base.length ? at : undefined))
  })
  if (areDistinct) splitGuesses(base, sides, origins, areDistinct, ways)
  if (ways) followNewIds(base, sides, origins, ways)
  return origins
}
