import type { Map as ImmutableMap } from 'immutable'
import { differOnlyInId, hasId, idOf } from './align'
import { isMap, isSet } from './collections'
import { isSameKind } from './diff'
import { isSequence } from './entries'
import { isReference, isSame } from './isSame'
import { mergeByKey, MISSING } from './mergeByKey'
import { close, emptied, hasOrder, hollow, open } from './mergeSlots'
import type { Version, Versions } from './mergeSlots'
import type { Ways } from './pairing'

export { MISSING }

/** A place that both sides have changed. Each of the three values may be `MISSING`. */
export interface Conflict {
  /** The path in `current`. An item that it lacks has the index that it had in `from`. */
  keys: unknown[]
  /** The path in `to`, which differs where items have shifted. */
  toKeys: unknown[]
  from: unknown
  to: unknown
  current: unknown
}

/** For two changes of which neither came after the other, such as those of two tabs. */
export interface MergeRules {
  /**
   * Decides where both cannot stand: they gave one value different contents, one removed what the
   * other changed, or both reordered one container.
   */
  toWins(conflict: Conflict): boolean
  /** Whether a container that both have changed goes to `toWins` whole. Asked from the top down. */
  isWhole?(conflict: Conflict): boolean
  /**
   * Whether what both have added to a list stays even where it is equal and has no id. By default it
   * is there once, as it must be if both have loaded the same list.
   */
  keepsTwins?(conflict: Conflict): boolean
  /** Whether `to`, or else `current`, lacks the container only by an undo of what was put into it. */
  isUndone?(conflict: Conflict, isTo: boolean): boolean
  /** How `to` and `current` have written to a list, as far as that is known. */
  waysOf?(conflict: Conflict): Ways
}

type Values = Version['values']

const MAX_DEPTH = 256

const valueIn = ({ values }: Version, slot: unknown): unknown =>
  values.has(slot) ? values.get(slot) : MISSING

/** The key of a slot in the first version that has it. */
function keyIn(slot: unknown, ...versions: Version[]): unknown {
  return isReference(slot) ? versions.find(({ keys }) => keys.has(slot))!.keys.get(slot) : slot
}

/** Whether the slots that both have come in another order. */
function isReordered(a: Values, b: Values): boolean {
  const shared = [...b.keys()].filter((slot) => a.has(slot))
  let next = 0
  for (const slot of a.keys()) if (b.has(slot) && !Object.is(slot, shared[next++])) return true
  return false
}

/**
 * The slots in the order of `lead`. One that it lacks follows what it follows in `other`, except the
 * `appended`, which come last.
 */
function arrange(lead: Values, other: Values, appended: Set<unknown>): unknown[] {
  const followers = new Map<unknown, unknown[]>()
  let run: unknown[] = []
  const order = run
  for (const slot of other.keys()) {
    if (lead.has(slot)) followers.set(slot, (run = []))
    else run.push(slot)
  }
  for (const slot of lead.keys()) {
    order.push(slot)
    followers.get(slot)?.forEach((follower) => order.push(follower))
  }
  return [...order.filter((slot) => !appended.has(slot)), ...appended]
}

/** What a version has added after the last of its old entries. */
function appendedIn({ values }: Version, from: Version): unknown[] {
  const slots = [...values.keys()]
  return slots.slice(slots.findLastIndex((slot) => from.values.has(slot)) + 1)
}

function orderOf([from, to, current]: Versions, place: Conflict, rules?: MergeRules): unknown[] {
  const takesOrder =
    isReordered(from.values, to.values) &&
    (!isReordered(from.values, current.values) ||
      (isReordered(to.values, current.values) && !!rules?.toWins(place)))
  const [lead, other] = takesOrder ? [to, current] : [current, to]
  // Two tabs append to the end of the list; an undo puts an item back beside its neighbour.
  const appended = rules ? [...appendedIn(current, from), ...appendedIn(to, from)] : []
  return arrange(lead.values, other.values, new Set(appended))
}

function mergeInside(
  place: Conflict,
  base: unknown,
  above: unknown[],
  rules?: MergeRules,
): unknown {
  function mergeBelow(
    key: unknown,
    from: unknown,
    to: unknown,
    current: unknown,
    toKey = key,
  ): unknown {
    const [keys, toKeys] = [
      [...place.keys, key],
      [...place.toKeys, toKey],
    ]
    return mergeAt({ keys, toKeys, from, to, current }, above, rules)
  }
  const containers = [base, place.to, place.current]
  const table = mergeByKey(containers, !!rules, mergeBelow)
  if (table) return table

  let keepsTwins: boolean | undefined
  const areDistinct = rules?.keepsTwins && (() => (keepsTwins ??= rules.keepsTwins!(place)))
  const ways = isSequence(base) ? rules?.waysOf?.(place) : undefined
  const { versions, isIndexed } = open(containers, areDistinct, ways)
  const [from, to, current] = versions
  const changes = new Map<unknown, unknown>()

  function mergeSlot(slot: unknown, old: unknown, value: unknown): void {
    if (Object.is(old, value)) return
    const now = valueIn(current, slot)
    const merged = mergeBelow(
      keyIn(slot, current, from, to),
      old,
      value,
      now,
      keyIn(slot, to, from),
    )
    if (!Object.is(merged, now)) changes.set(slot, merged)
  }
  from.values.forEach((old, slot) => mergeSlot(slot, old, valueIn(to, slot)))
  to.values.forEach((value, slot) => from.values.has(slot) || mergeSlot(slot, MISSING, value))

  const present = [...current.values.keys()]
  const merged = (slot: unknown): unknown =>
    changes.has(slot) ? changes.get(slot) : valueIn(current, slot)
  const slots = hasOrder(place.current)
    ? orderOf(versions, place, rules)
    : [...new Set([...present, ...changes.keys()])]
  const kept = slots.filter((slot) => merged(slot) !== MISSING)
  if (!changes.size && kept.every((slot, at) => Object.is(slot, present[at]))) return place.current
  const entries = kept.map((slot): [unknown, unknown] => [keyIn(slot, current, to), merged(slot)])
  return close(place.current, entries, isIndexed)
}

/** Sorting a Map or a Set makes an ordered one of it. */
const areKin = (a: unknown, b: unknown): boolean =>
  isSameKind(a, b) || (isMap(a) && isMap(b)) || (isSet(a) && isSet(b))

const areVersions = (a: unknown, b: unknown): boolean => areKin(a, b) && idOf(a) === idOf(b)

/** Whether one side has given the same thing another id, as a server does to a draft. */
function isRenamed({ keys, from, to, current }: Conflict): boolean {
  const renamed = [to, current].filter((side) => idOf(side) !== idOf(from))
  if (renamed.length !== 1 || !areKin(from, to) || !areKin(from, current)) return false
  // The items of a list have been paired with more care than this.
  return !hasId(from) || typeof keys.at(-1) === 'number' || differOnlyInId(from, renamed[0])
}

/** `current`, in the kind of `to` if only that side has changed the kind. */
function recast({ from, to, current }: Conflict): unknown {
  if (isSameKind(to, current) || !isSameKind(from, current)) return current
  return (to as ImmutableMap<unknown, unknown>)
    .clear()
    .concat(current as Iterable<[unknown, unknown]>)
}

/** What the other side has added to a collection whose own beginning one side has undone, if anything. */
function addedToUndone(place: Conflict, above: unknown[], rules?: MergeRules): unknown {
  const isTo = !isReference(place.to)
  if (isTo !== isReference(place.current) || !rules?.isUndone?.(place, isTo)) return
  const empty = hollow(place.from)
  if (!empty) return
  const left = mergeAt({ ...place, [isTo ? 'to' : 'current']: empty }, above, rules)
  return !isSame(left, empty) && left
}

/** `above` holds the containers of `to` on the way down, to stop at a cycle. */
function mergeAt(place: Conflict, above: unknown[], rules?: MergeRules): unknown {
  const { from, to, current } = place
  if (Object.is(from, to)) return current
  if (Object.is(from, current)) return to
  if (above.includes(to)) return current

  const isOne = !!rules && isRenamed(place)
  const empty = above.length < MAX_DEPTH && (isOne || areVersions(to, current)) && emptied(current)
  if (empty && !rules?.isWhole?.(place)) {
    // Two tabs may both make a container, to put something into it.
    const base = isOne || areVersions(from, to) ? from : rules && empty
    if (base) return mergeInside({ ...place, current: recast(place) }, base, [...above, to], rules)
  }
  if (isSame(from, to)) return current
  if (isSame(from, current)) return to
  const added = addedToUndone(place, above, rules)
  if (added) return added
  return rules && !isSame(to, current) && rules.toWins(place) ? to : current
}

/**
 * Makes in `current` the change that leads `from` one value `to` another. Where `current` has changed
 * too, it wins, unless there are `rules`. Only containers that both have changed are opened.
 */
export function merge(from: unknown, to: unknown, current: unknown, rules?: MergeRules): unknown {
  return mergeAt({ keys: [], toKeys: [], from, to, current }, [], rules)
}
