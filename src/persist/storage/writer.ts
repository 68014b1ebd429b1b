import { noteKeys, writeNote } from '../tabs/notes'
import type { Draft } from '../tabs/outbox'
import { now } from '../tabs/stamps'
import { spareKeys, makeRoom } from './backups'
import type { Steps } from './jobs'
import type { Desk } from './saverTypes'

/** With no more stamps than this, they are not what fills a storage. */
const FEW_STAMPS = 10

function* put({ settings: { key }, watcher, inbox, host }: Desk, text: string): Steps {
  try {
    yield host.storage().setItem(key, text)
  } catch (error) {
    // Each look at asynchronous storage holds up the report.
    const mayBeFull = !watcher.isAsync || /quota|full|space|room/i.test(`${error}`)
    // Beside a synchronous item, all notes are copies.
    const spare = [...spareKeys(key), ...(watcher.isAsync ? inbox.spent.keys() : noteKeys(key))]
    if (!mayBeFull || !(yield* makeRoom(host.storage(), key, text, spare))) throw error
  }
}

/** Without a lock, another tab's first save may overwrite this one. It needs proof of where that was. */
function* leaveProof(desk: Desk, { note, item }: Draft, wasEmpty: boolean): Steps {
  const { settings, watcher, channel, link, host } = desk
  const left = desk.left?.reset === item.reset && desk.left
  if (!settings.sync || !watcher.isAsync || desk.isLocked) return
  // What this tab has left there in haste is proof too, and must not give way to less.
  if (left && link.replica.covers(left, item)) return
  const { at, version, id } = note
  note.key = channel.slot
  desk.proof = wasEmpty && !left ? note.key : undefined
  try {
    yield host.storage().setItem(note.key, writeNote(left ? note : { at, version, id }))
  } catch {
    // The item is stored all the same.
  }
}

/** Stores the replica, and tells the other tabs. */
export function* write(desk: Desk, stamps?: number): Steps {
  const { link, watcher, outbox } = desk
  const { replica } = link
  const draft = outbox.draft(stamps)
  const { note, item, text } = draft
  const former = watcher.stored.item
  try {
    yield* put(desk, text)
  } catch (error) {
    // The data matters more than its stamps, and may fit without them.
    if (item.writes.length > FEW_STAMPS && stamps !== 0) return yield* write(desk, 0)
    // Only news, or tabs that all fail to save would answer each other for ever.
    if (outbox.isNews(draft)) outbox.post(draft)
    throw error
  }
  watcher.noteWritten(text, item)
  if (item.reset === replica.item.reset) replica.noteStored((replica.base = item))
  outbox.saved = Object.assign(note, { at: now(), isStored: true })
  if (former?.id !== item.id) yield* leaveProof(desk, draft, !former)
  outbox.post(draft, desk.presence === 'shown')
  yield* watcher.checkKept()
}
