import { writeItem } from '../encoding/item'
import type { Item } from '../encoding/item'
import type { Link } from '../linkTypes'
import type { Settings } from '../options'
import {
  LOCAL,
  markOfText,
  noteKeys,
  openChannel,
  pickNoteKey,
  placeOf,
  readNote,
  writeNote,
} from '../tabs/channel'
import type { Note } from '../tabs/channel'
import { createInbox } from '../tabs/inbox'
import type { ResetState } from '../tabs/resets'
import { isVoidedBy, now, withFewStamps } from '../tabs/stamps'
import { backupKeys, makeRoom } from './backups'
import type { Steps } from './jobs'
import { underLock, webLocks } from './lock'
import type { Saver, SaverHost } from './saverTypes'
import { removeAll } from './storage'
import { createWatcher } from './watcher'

/** With no more stamps than this, they are not what fills a storage. */
const FEW_STAMPS = 10
/** The characters of an item that is worth not sending. */
const BIG = 20_000

export function createSaver(link: Link, settings: Settings, host: SaverHost): Saver {
  const { key, version, sync } = settings
  const { replica } = link
  const { storage } = host
  const watcher = createWatcher(link, settings, host)
  const inbox = createInbox(link, watcher, settings, host)
  const place = placeOf(settings.storage)
  let noteKey = pickNoteKey(key)
  /** The keys that other tabs would leave their notes under, in the order in which they last said so. */
  const taken = new Set<string>()
  /** What a reset has yet to do: rid storage of the item, and of what is beside it, and tell the other tabs. */
  const reset: { erase?: boolean; sweep?: boolean; tell?: boolean; state?: ResetState } = {}
  /** The last of this tab's changes that the others have been told of. */
  let told = 0
  /** What was last written in haste, and the end of that. */
  let haste: { item?: Item; end?: Promise<unknown> } = {}
  let isReading = false
  /** The item was overwritten in haste during the read that is under way. */
  let isOverwritten = false
  let isAway = false
  /** The key that proves this tab's first save to an empty storage, and holds no data. */
  let proof: string | undefined
  /** The last save, if the others were told of it without its text. */
  let withheld: Note | undefined
  // Opened before the first read, so that no save falls between the two.
  const channel = sync ? openChannel(key, hear) : undefined

  function hear(text: unknown): void {
    const slot = readNote(text)?.slot ?? ''
    taken.delete(slot)
    if (slot) taken.add(slot)
    if (slot === noteKey) noteKey = pickNoteKey(key, [...taken])
    inbox.add(text)
    host.send('look')
  }

  const isVoid = (): boolean =>
    !!watcher.stored.item && isVoidedBy(replica.item.reset, watcher.stored.item)
  const lacksAnything = (): boolean => watcher.stored.isOutdated || replica.isAhead() || isVoid()

  /** Of the replica as it is now. */
  function newNote(stamps?: number): Note & { to: string } {
    const known = [replica.item.id, watcher.stored.item?.id].find((id) => watcher.ids.has(id!))
    replica.item = { ...withFewStamps(replica.item, stamps), id: known ?? replica.item.id }
    const item = replica.share()
    const from = watcher.stored.item && watcher.stored.text
    return {
      at: now(),
      version,
      id: item.id,
      place,
      slot: noteKey,
      over: markOfText(from),
      from,
      to: writeItem(item, version, true),
    }
  }

  function post(note: Note, count = replica.count, isReset = reset.tell): void {
    // While this tab is there, it repairs a save that another has overwritten by itself.
    const isBrief = note.isStored && !isReset && !isAway && note.to!.length > BIG
    withheld = isBrief ? note : undefined
    const state = isReset ? reset.state : undefined
    channel?.post(writeNote({ ...note, state, ...(isBrief && { from: undefined, to: undefined }) }))
    told = count
    if (!isReset) return
    reset.tell = false
    // For tabs of format 1, which cannot tell one storage from another.
    if (place === LOCAL) channel?.post(`{"format":1,"sync":{"reset":${replica.item.reset}}}`)
  }

  function* put(text: string): Steps {
    try {
      yield storage().setItem(key, text)
    } catch (error) {
      // Each look at asynchronous storage holds up the report.
      const mayBeFull = !watcher.isAsync || /quota|full|space|room/i.test(`${error}`)
      if (!mayBeFull || !(yield* makeRoom(storage(), key, text))) throw error
    }
  }

  function* write(stamps?: number): Steps {
    const note = newNote(stamps)
    const [{ item, count }, { tell }] = [replica, reset]
    const text = sync ? note.to : writeItem(item, version, false)
    const former = watcher.stored.item
    const isFirst = former?.id !== item.id
    try {
      yield* put(text)
    } catch (error) {
      // The data matters more than its stamps, and may fit without them.
      if (item.writes.length > FEW_STAMPS && stamps !== 0) return yield* write(0)
      // Only news, or tabs that all fail to save would answer each other for ever.
      if (count > told) post(note, count, tell)
      throw error
    }
    watcher.noteWritten(text, item)
    const isCurrent = item.reset === replica.item.reset
    if (isCurrent) replica.noteStored((replica.base = item))
    Object.assign(note, { at: now(), isStored: true })
    try {
      // Without a lock, another tab's first save may overwrite this one. It needs proof of where that was.
      // What it has left there in haste is proof too, and holds more.
      if (sync && isFirst && watcher.isAsync && !webLocks() && !inbox.spent.has(noteKey)) {
        note.key = noteKey
        proof = former ? undefined : noteKey
        yield storage().setItem(noteKey, writeNote({ at: note.at, version, id: note.id }))
      }
    } catch {
      // The item is stored all the same.
    }
    post(note, count, !!tell && isCurrent)
  }

  function* sweep(): Steps {
    const notes = watcher.isAsync ? noteKeys(key).filter((name) => name !== proof) : []
    yield* removeAll(storage(), [...backupKeys(key), ...notes])
    reset.sweep = false
  }

  function* erase(): Steps {
    yield storage().removeItem(key)
    watcher.stored = {}
    proof = undefined
    reset.erase = false
    yield* sweep()
  }

  function* readAndWrite(isForced: boolean): Steps {
    const isErasing = reset.erase
    reset.erase = false
    try {
      isReading = true
      isOverwritten = false
      if (sync || !watcher.isAsync) yield* inbox.look()
      isReading = false
      if (haste.end) yield haste.end
      // The read has shown what that write destroyed, and this tab cannot merge it.
      const { text } = watcher.stored
      if (isOverwritten && text && host.isBlocked()) yield storage().setItem(key, text)
      if (host.isBlocked()) return saver.announceReset()
      link.collect()
      const { item, cleared } = watcher.stored
      if (!lacksAnything() && !((isForced || isErasing) && !item)) return
      if (cleared) link.startOver()
      watcher.stored.cleared = undefined
      reset.sweep ||= isVoid()
      yield* write()
    } catch (error) {
      isReading = false
      if (!isErasing) throw error
      // The signed-out user's data must not stay just because the new state cannot be saved.
      reset.erase = true
      const note = newNote()
      try {
        yield* erase()
        watcher.stored.isOutdated = true
      } finally {
        post(note, replica.count, true)
      }
      throw error
    }
  }

  const saver: Saver = {
    *load(unsaved) {
      let hasData: boolean
      try {
        const text = yield* watcher.read()
        if (host.isStopped()) return
        hasData = yield* watcher.open(text)
        if (!host.isBlocked()) yield* inbox.gather(unsaved)
        hasData ||= replica.isAhead()
      } catch (error) {
        hasData = false
        if (!host.isStopped()) host.block(error)
      }
      if (host.isStopped()) return
      try {
        link.load(hasData)
      } catch (error) {
        host.block(error)
      }
      if (lacksAnything() || inbox.spent.size) host.send('flush')
    },
    hasMail: () => !inbox.isEmpty(),
    look: inbox.look,
    *save(isForced) {
      // From here on a write is news again, also if this save fails.
      link.collect()
      if (haste.end) yield haste.end
      const locks = sync && watcher.isAsync && webLocks()
      const steps = readAndWrite(isForced)
      yield* locks ? underLock(locks, `tide-machine:${key}`, host.clock, steps) : steps
      if (host.isBlocked()) return
      if (reset.sweep && !reset.erase) yield* sweep()
      // A save may cross this one, and a tab that has ended cannot repair that. The next reader can.
      const mayBeCrossed = host.isStopped() && !locks
      if (!replica.isAhead() && !mayBeCrossed) yield* inbox.tidy()
    },
    *finishReset() {
      let hasData = false
      try {
        hasData = yield* watcher.open(yield* watcher.read())
      } catch (error) {
        host.block(error)
      }
      if (link.discard(hasData) && !host.isBlocked()) yield* saver.save(false)
    },
    *clear(mark) {
      const note = reset.tell && newNote()
      try {
        yield* erase()
      } finally {
        if (note) post(note)
      }
      link.forget(mark)
    },
    isBehind() {
      link.collect()
      return (
        !!(reset.erase || reset.sweep) ||
        inbox.spent.size > 0 ||
        !inbox.isEmpty() ||
        lacksAnything()
      )
    },
    leave() {
      if (!sync || !watcher.isAsync || haste.item === replica.item) return
      if (!reset.tell && !replica.isAhead()) return
      const note = newNote()
      // A reset voids whatever is stored. And a first save that no tab can have crossed need not wait.
      const isBlind =
        reset.tell ||
        (isReading && !watcher.stored.text && !watcher.stored.cleared && !inbox.hasHeard)
      if (!isBlind) [note.key, proof] = [noteKey, undefined]
      isOverwritten = isBlind && !reset.tell
      async function leave(): Promise<void> {
        await storage().setItem(note.key ?? key, note.key ? writeNote(note) : note.to)
        if (note.key) inbox.spent.set(note.key, note.at)
      }
      const end = Promise.all([haste.end, leave().catch(host.report)]).then(() => {
        if (haste.end === end) haste.end = undefined
      })
      haste = { item: replica.item, end }
      post(note)
    },
    setAway(value) {
      isAway = value
      if (isAway && withheld) post(withheld, told, false)
    },
    noteReset: (state) =>
      void Object.assign(reset, { erase: true, sweep: true, tell: true, state }),
    announceReset: () => void (reset.tell && post(newNote())),
    unsaved: () => (!host.isBlocked() && replica.isAhead() ? newNote() : undefined),
    close: () => channel?.close(),
  }
  return saver
}
