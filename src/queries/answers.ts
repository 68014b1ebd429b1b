import type { Attempt } from '../runtime/call'
import { isSequence, readKey, readPath } from '../state/entries'
import type { Edit } from '../state/entries'
import { startsWith } from '../state/path'
import type { Keys } from '../state/path'
import type { WriteKind } from '../state/state'
import { differences, keepsWhole, land } from './land'
import type { Answer, Change } from './model'
import { nodeAt, put } from './places'

/** The answers in a row that other changes than a `rollback` call's may hold back. */
const MAX_STREAK = 2

/** The place, or the outermost list that it lies in. */
function listAround(tree: unknown, keys: Keys): Keys {
  let depth = 0
  for (; depth < keys.length && !isSequence(tree); depth++) tree = readKey(tree, keys[depth]!)
  return keys.slice(0, depth)
}

/** Whether an updater has passed on, untouched, an object that the place lies in. */
function passesOn(current: unknown, given: unknown, [key, ...rest]: Keys): boolean {
  if (typeof current !== 'object' || !current) return false
  if (current === given) return true
  return key !== undefined && passesOn(readKey(current, key), readKey(given, key), rest)
}

/** Makes one write of a query's answer, except where it meets a change that overlaps its request. */
export function writeAnswer(answer: Answer, edit: Edit, kind: WriteKind, author: Attempt): void {
  const { entry } = answer
  const { runtime, changes, written } = entry.cache
  const { keys, value, remove } = edit
  const tree = runtime.state.present()
  const current = readPath(tree, keys)
  const isUpdater = typeof value === 'function'
  const given: unknown = isUpdater ? value(current) : value

  const node = nodeAt(written, keys)
  put(node, entry, entry)
  answer.places.add(node)
  entry.places.add(node)

  const isOwn = (change: Change): boolean => !!change.origin?.entries.includes(entry)

  /** The places below the write's path that the change keeps. */
  function keptBy(change: Change): Keys[] {
    const isInside = startsWith(change.keys, keys)
    const below = isInside ? change.keys.slice(keys.length) : []
    if (isUpdater && passesOn(current, given, below)) return []
    if (change.isRollback || !change.origin) return [below]
    const isElsewhere = !isInside && !startsWith(keys, change.keys)
    return isOwn(change) || isElsewhere
      ? []
      : differences(readPath(current, below), readPath(given, below), below)
  }

  const met = changes
    .since(answer.began, listAround(tree, keys))
    .map((change) => ({ change, places: keptBy(change) }))
    .filter(({ places }) => places.length)
  const isForced =
    entry.streak >= MAX_STREAK &&
    !answer.met?.size &&
    met.every(({ change }) => isOwn(change) || !change.isRollback)

  const kept = met.flatMap(({ change, places }) => {
    if (!isOwn(change)) {
      if ((answer.isForced = isForced)) return []
      answer.met ??= new Set()
      if (change.isRollback) answer.met.add(change.by!)
    }
    runtime.emit({ type: 'heldBack', call: entry.request!.call, path: change.keys, by: change.by })
    return places
  })

  if (keepsWhole(current, given, kept)) return void (answer.wasKeptOut = true)
  answer.hasLanded = true
  // An updater, so that a replay keeps what it then finds there, and not a value that was rolled back.
  const update = (now: unknown): unknown =>
    land(now, isUpdater && !Object.is(now, current) ? value(now) : given, kept)
  const isAsGiven = remove || (!isUpdater && current === undefined && !kept.length)
  runtime.state.write(isAsGiven ? edit : { keys, value: update }, kind, author)
}
