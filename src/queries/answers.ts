import type { Attempt, Call } from '../runtime/call'
import { isSequence, readKey, readPath } from '../state/entries'
import type { Edit } from '../state/entries'
import { startsWith } from '../state/path'
import type { Keys } from '../state/path'
import type { WriteKind } from '../state/state'
import { findEntry } from './entry'
import { differences, keepsWhole, land } from './land'
import type { Answer, Change, Request } from './model'
import { nodeAt, put } from './places'

/** The answers in a row that other changes than a `rollback` call's may hold back. */
const MAX_STREAK = 2

/** The place, or the outermost list that it lies in. */
function listAround(tree: unknown, keys: Keys): Keys {
  let depth = 0
  for (; depth < keys.length && !isSequence(tree); depth++) tree = readKey(tree, keys[depth]!)
  return keys.slice(0, depth)
}

/** Makes the write, except where it meets a change that overlaps the answer's request. */
function writeAnswer(
  answer: Answer,
  call: Call,
  edit: Edit,
  kind: WriteKind,
  author: Attempt,
): void {
  const { entry } = answer
  const { runtime, changes } = entry.cache
  const { keys, value, remove } = edit
  const tree = runtime.state.present()
  const current = readPath(tree, keys)
  const isUpdater = typeof value === 'function'
  const given: unknown = isUpdater ? value(current) : value

  const isOwn = (change: Change): boolean => !!change.origin?.entries.includes(entry)

  /** The places below the write's path that the change keeps, if the answer meets it. */
  function keptBy(change: Change): Keys[] | undefined {
    const isInside = startsWith(change.keys, keys)
    const below = isInside ? change.keys.slice(keys.length) : []
    if (change.isRollback) return [below]
    // A fired call's updater, such as one that adds a notice, builds on the change.
    if (isUpdater && author.call !== call) return undefined
    if (!change.origin) return [below]
    if (isOwn(change) || !(isInside || startsWith(keys, change.keys))) return undefined
    const places = differences(readPath(current, below), readPath(given, below), below)
    // What the other answer merely lacks is no value to keep, unless it has removed just that.
    const isKept = (place: Keys): boolean =>
      readPath(current, place) !== undefined || (isInside && place.length === below.length)
    return places.length ? places.filter(isKept) : undefined
  }

  const met = changes.since(answer.began, listAround(tree, keys)).flatMap((change) => {
    const places = keptBy(change)
    return places ? { change, places } : []
  })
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
    if (places.length) runtime.emit({ type: 'heldBack', call, path: change.keys, by: change.by })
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

/** Takes a write of a query's handler, or of a call that it has fired. */
export function writeFor(request: Request, edit: Edit, kind: WriteKind, author: Attempt): void {
  const entry = request.entries[0]!
  const { cache } = entry
  // A write that comes after its attempt, as from a call that was left running, meets open calls only.
  const isLate = !request.answer
  const answer: Answer = request.answer ?? { entry, began: Infinity, places: new Set() }
  if (!isLate) {
    const node = nodeAt(cache.written, edit.keys)
    put(node, entry, entry)
    answer.places.add(node)
    entry.places.add(node)
  }
  writeAnswer(answer, request.call, edit, kind, author)
  if (isLate && answer.met && findEntry(cache, entry) === entry) {
    entry.awaited = new Set([...(entry.awaited ?? []), ...answer.met])
    cache.owing.add(entry)
  }
}
