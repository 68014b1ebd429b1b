import { journalIfAny } from '../calls/rollbackLog'
import type { Attempt } from '../runtime/call'
import type { RuntimeEvent } from '../runtime/events'
import { isSequence, readPath } from '../state/entries'
import type { Keys } from '../state/path'
import type { Write } from '../state/state'
import { invalidate } from './entry'
import { loseData } from './forgetting'
import { differences } from './land'
import type { Cache, Change, Entry, Origin, OwnedCall } from './model'
import { around, within } from './places'
import { runIfDue } from './upkeep'

/** Whether the attempt's writes are taken out if it fails. */
export function mayRollBack({ runtime }: Cache, author: Attempt | undefined): boolean {
  return !!author && !!journalIfAny(runtime)?.isOpen(author)
}

/** What a write changed. Removing from a list moves the later items, and so changes the list. */
function changedBy({ edit: { keys, remove }, before, after }: Write): Keys[] {
  const parent = keys.slice(0, -1)
  return remove && isSequence(readPath(before, parent))
    ? [parent]
    : differences(readPath(before, keys), readPath(after, keys), keys)
}

/** Invalidates the keys that wrote where the server's value is unknown, but none for its own change. */
function askAgain({ written }: Cache, doubts: Change[]): void {
  const causes = new Map<Entry, Entry[]>()
  for (const { keys, origin } of doubts) {
    const own = origin?.entries ?? []
    for (const entry of around(written, keys)) if (!own.includes(entry)) causes.set(entry, own)
  }
  causes.forEach((own, entry) => {
    invalidate(entry)
    // The new request counts as theirs, or two queries whose calls fail would take turns for ever.
    entry.request?.entries.push(...own)
  })
}

/** Keeps the log of changes, and knows whose each call and write is. Must be given every event. */
export function createTracker(cache: Cache): (event: RuntimeEvent) => void {
  const { runtime, changes } = cache
  const { notifier } = runtime.state
  /** The last outermost write or batch in which a query wrote. */
  let turn: (Origin & { number: number }) | undefined

  /** The queries whose write the running subscriber answers. */
  const answered = (): Origin | undefined =>
    notifier.round && turn?.number === notifier.turn ? turn : undefined

  /** Another tab's `forget` arrives here as a removal. */
  function noteLosses(write: Write): void {
    const gone = changedBy(write).filter((keys) => readPath(write.after, keys) === undefined)
    const entries = gone.flatMap((keys) => [...within(cache.written, keys)])
    if (entries.length) notifier.schedule(() => loseData(entries))
  }

  function record(write: Write<Attempt>): void {
    const { kind, edit, author } = write
    // In a replay, an open call's write may have changed more than it did at first.
    if (kind === 'rollback') return recordOpen()
    if (kind === 'reset' || edit.isInitial) return
    if (kind === 'load' && cache.written.children?.size) noteLosses(write)
    const origin = (author?.call as OwnedCall | undefined)?.origin ?? answered()
    if (origin) turn = { number: notifier.turn, entries: origin.entries }
    const isRollback = mayRollBack(cache, author)
    const answer = origin?.answer
    if (origin?.emptied && !isRollback) return void origin.emptied.push(...changedBy(write))
    if (!isRollback && changes.running.size <= (answer ? 1 : 0)) return

    const places = changedBy(write)
    // An answer that was held back has not said what the tree holds there.
    const namesPlace = (kind === 'set' || kind === 'remove') && !answer?.met
    if (!places.length && namesPlace) places.push(edit.keys)
    for (const keys of places) changes.record(keys, author?.call, isRollback, origin)
  }

  const recordOpen = (): void => journalIfAny(runtime)?.openWrites().forEach(record)
  // A `rollback` call may be open before the first query runs.
  recordOpen()

  return (event) => {
    if (event.type === 'write') record(event)
    else if (event.type === 'call') {
      const call: OwnedCall = event.call
      const origin = call.parent?.origin ?? answered()
      // A service belongs to its machine's state, however that was reached.
      if (origin && !call.isService) call.origin = origin
    } else if (event.type === 'end' && changes.isOpen(event.call)) {
      askAgain(cache, changes.close(event.call))
      for (const entry of [...cache.owing]) runIfDue(entry)
    }
  }
}
