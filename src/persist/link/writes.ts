import { journalOf } from '../../seam'
import type { AttemptView, CallView, Seam, StoreEvent } from '../../seam'
import { hasId, idOf } from '../../state/align'
import { isSequence, readKey, readPath } from '../../state/entries'
import { isReference } from '../../state/isSame'
import type { Keys } from '../../state/path'
import type { Write } from '../../state/state'
import type { Selection } from '../data/selection'
import type { Stamp } from '../encoding/item'
import type { Side } from '../tabs/conflicts'
import { ADDED, REMOVED } from '../tabs/stamps'

interface Host {
  /** Whether a write that changes nothing now may do so when it is replayed. */
  isReplaying(): boolean
  /** `write` is missing where a call has succeeded whose writes are unknown. */
  onWrite(write?: Write<AttemptView>): void
}

export interface Writes {
  /** Must be given every event of the store. */
  hear(event: StoreEvent): void
  /**
   * After another tab's data has changed the tree from `before`, makes an open call's write again where
   * it has gone under: it left no trace to keep if that value was there already.
   */
  keepOnTop(before: unknown): void
  /** What the open calls have written. */
  open(): Side
}

/** Whether the path leads to the same place in both trees. */
function isSamePlace(a: unknown, b: unknown, [key, ...rest]: Keys): boolean {
  if (key === undefined) return true
  const [one, other] = [readKey(a, key), readKey(b, key)]
  const isSameItem = !isSequence(a) || (hasId(one) && idOf(one) === idOf(other))
  return isReference(b) && isSameItem && isSamePlace(one, other, rest)
}

/** Tells of the writes to saved paths, each once it is final. */
export function followWrites(seam: Seam, selection: Selection, host: Host): Writes {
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
    if (!author || !journal.isOpen(author)) {
      if (!isIdle || held.size || host.isReplaying()) host.onWrite(write)
      return
    }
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

  return {
    hear(event) {
      if (event.type === 'write') onWrite(event)
      else if (event.type === 'end') onEnd(event.call)
    },
    open() {
      const stamps = [...held.values()].flat().map(({ edit: { keys, value, remove } }): Stamp => {
        const marked = typeof value === 'function' ? [...keys, ADDED] : keys
        return [1, ...(remove ? [...keys.slice(0, -1), REMOVED] : marked).map(String)]
      })
      return { stamps, horizon: 0 }
    },
    keepOnTop(before) {
      for (const { edit, author } of [...held.values()].flat()) {
        const { keys, value } = edit
        const present = seam.state.present()
        const holds = (tree: unknown): boolean => Object.is(readPath(tree, keys), value)
        if (edit.remove || Object(value) === value || !journal.isOpen(author)) continue
        if (holds(before) && !holds(present) && isSamePlace(before, present, keys)) {
          seam.state.write(edit, 'set', author)
        }
      }
    },
  }
}
