import { is } from 'immutable'
import { diff, isSameKind } from '../state/diff'
import type { Change } from '../state/diff'

/** `diff` does not look into Dates and Sets, so it reports their copies as replaced. */
const isCopy = ({ before, after }: Change): boolean =>
  isSameKind(before, after) && is(before, after)

/** Equality by value. Data that was loaded or came from another tab is a copy of what was written. */
export function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true
  return diff(a, b, { limit: 1 }).every(isCopy) && diff(a, b).every(isCopy)
}
