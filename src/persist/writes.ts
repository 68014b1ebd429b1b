import { journalOf } from '../seam'
import type { AttemptView, CallView, Seam, StoreEvent } from '../seam'
import { readPath } from '../state/entries'
import { isReference } from '../state/isSame'
import type { Write } from '../state/state'
import type { Selection } from './data/selection'

interface Host {
  /** Whether a write that changes nothing now may do so when it is replayed. */
  isReplaying(): boolean
  /** `write` is missing where a call has succeeded whose writes are unknown. */
  onWrite(write?: Write<AttemptView>): void
}

/** Tells of the writes to saved paths, each once it is final. Returns the listener for the store's events. */
export function followWrites(
  seam: Seam,
  selection: Selection,
  host: Host,
): (event: StoreEvent) => void {
  const journal = journalOf(seam)
  /** Writes that count only once their call succeeds. Those made before now are unknown. */
  const held = new Map<CallView, Write<AttemptView>[]>()
  for (const call of seam.calls.unfinished) if (journal.isOpen(call.attempt)) held.set(call, [])

  function onWrite(write: Write<AttemptView>): void {
    const { author, kind, edit, before, after } = write
    // A rollback takes out only what was never counted.
    if (kind === 'reset' || kind === 'rollback') return
    if (!selection.overlaps(edit.remove ? edit.keys.slice(0, -1) : edit.keys)) return
    // An object that is written again may have been changed in place.
    const isIdle = Object.is(before, after) && !isReference(readPath(after, edit.keys))
    if (isIdle && !held.size && !host.isReplaying()) return
    if (!author || !journal.isOpen(author)) return host.onWrite(write)
    const writes = held.get(author.call) ?? []
    held.set(author.call, writes)
    writes.push(write)
  }

  function onEnd(call: CallView): void {
    const writes = held.get(call)
    if (!held.delete(call) || call.outcome?.status !== 'success') return
    for (const write of writes!) if (write.author === call.attempt) host.onWrite(write)
    host.onWrite()
  }

  return (event) => {
    if (event.type === 'write') onWrite(event)
    else if (event.type === 'end') onEnd(event.call)
  }
}
