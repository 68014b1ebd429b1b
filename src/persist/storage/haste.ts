import type { Item } from '../encoding/item'
import { writeNote } from '../tabs/notes'
import type { Note } from '../tabs/notes'
import { spareKeys } from './backups'
import type { Steps } from './jobs'
import type { Desk } from './saverTypes'

/** What a page writes that may be about to go, and then lives to see no asynchronous read end. */
export interface Haste {
  /** Writes the changes that are not stored: beside the item, unless they can safely replace it. */
  leaveChanges(): void
  /** Leaves the last save beside the item, in case a tab that has not seen it overwrites it and goes too. */
  leaveCopy(): void
  /** Waits for those writes. */
  finish(): Steps
  /** Makes the read that comes before a save. Tells whether the item was replaced meanwhile, unread. */
  read(steps: Steps): Steps<boolean>
}

/** Of a copy, in characters: a fifth of what `localStorage` holds. */
const MAX_COPY = 1_000_000

export function createHaste(desk: Desk): Haste {
  const { link, watcher, channel, inbox, outbox, host, settings } = desk
  const { replica } = link
  let last: Item | undefined
  let writes: Promise<unknown> | undefined
  let reading: { isOvertaken?: boolean } | undefined

  /** A failure needs no report: if the page lives to hear of it, it lives to save as well. */
  function begin(write: () => Promise<unknown>): void {
    const end = Promise.allSettled([writes, write()]).then(() => {
      if (writes === end) writes = undefined
    })
    writes = end
  }

  async function leave(key: string, note: Note): Promise<void> {
    try {
      await host.storage().setItem(key, writeNote(note))
    } catch {
      // Half of it may fit, and the item is likely to be the other half still.
      await host.storage().setItem(key, writeNote({ ...note, from: undefined }))
    }
    inbox.spent.set(key, note)
  }

  const haste: Haste = {
    leaveChanges() {
      // Without `sync`, a save that has yet to begin will not read.
      if (!watcher.isAsync || last === replica.item || !(settings.sync || reading)) return
      if (!outbox.reset && !replica.isAhead()) return
      const draft = outbox.draft()
      const { note, reset } = draft
      const { text, cleared } = watcher.stored
      const isAlone = !settings.sync || !(text || cleared || channel.hasNews)
      // A reset voids whatever is stored. And a save that no tab can have crossed need not wait.
      if (reading && isAlone && !reset) reading.isOvertaken = true
      else if (!reset) [note.key, desk.left, desk.proof] = [channel.slot, draft.item, undefined]
      last = draft.item
      begin(async () =>
        note.key ? leave(note.key, note) : host.storage().setItem(settings.key, draft.text),
      )
      for (const name of reset ? spareKeys(settings.key) : [])
        begin(async () => host.storage().removeItem(name))
      outbox.post(draft)
    },
    leaveCopy() {
      const { saved } = outbox
      // No lock holds back a first save in haste.
      const isSafe = !channel.hasCompany || (desk.isLocked && saved?.from)
      if (isSafe || !saved || saved.to !== watcher.stored.text || replica.isAhead()) return
      const note = { ...saved, key: channel.slot }
      const text = writeNote(note)
      if (text.length > MAX_COPY) return
      outbox.saved = undefined
      begin(async () => host.storage().setItem(note.key, text))
      channel.post(note)
    },
    *finish() {
      if (writes && watcher.isAsync) yield writes
    },
    *read(steps) {
      const read: typeof reading = (reading = {})
      try {
        yield* steps
      } finally {
        reading = undefined
      }
      yield* haste.finish()
      return !!read.isOvertaken
    },
  }
  return haste
}
