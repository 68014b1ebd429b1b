import { glance, writeItem } from '../encoding/item'
import { readItem } from '../encoding/read'
import type { Link } from '../link/types'
import type { Settings } from '../options'
import type { Steps } from '../storage/jobs'
import { readAll } from '../storage/storage'
import type { Host, Watcher } from '../storage/watcher'
import type { Channel } from './channel'
import { LOCAL, markOfText, noteKeys, placeOf, readNote } from './notes'
import type { Note } from './notes'
import { beganAfter, isVoidedBy, now } from './stamps'

/** The notes of other tabs: from the channel, and from beside the item. */
export interface Inbox {
  /** The notes in storage that can go once the replica is stored, by key. */
  spent: Map<string, Note>
  /** Tells whether the message is a reason to look. */
  add(text: unknown): boolean
  isEmpty(): boolean
  /** Takes in what tabs have left beside the item, and the last call of `persist` could not store. */
  gather(unsaved: Note | undefined): Steps
  /** Looks at storage, and then takes from the messages what that lacks. */
  look(): Steps
  /** Removes the spent notes. `mayBeCrossed`: only the void ones, as the item may lose the others' changes yet. */
  tidy(mayBeCrossed: boolean): Steps
}

export function createInbox(
  link: Link,
  watcher: Watcher,
  channel: Channel,
  settings: Settings,
  host: Host,
): Inbox {
  const { key, version, sync } = settings
  const { replica } = link
  const place = placeOf(settings.storage)
  const notes: Note[] = []
  /** Storage showed no trace of these. They get a second look, as this tab's view of it may lag. */
  const doubted = new WeakSet<Note>()

  const hasCleared = ({ over }: Note): boolean => !!over && over === watcher.lastCleared

  /** Whether storage holds the note of that time under that name. */
  function* isLeftAt(name: string, at: number): Steps<boolean> {
    // A statement of its own: the CommonJS build cannot take a `yield` inside an optional chain.
    const text = yield host.storage().getItem(name)
    return readNote(text)?.at === at
  }

  /** Whether the sender's storage is this one. The channel reaches all that use the key. */
  function* isKin(note: Note): Steps<boolean> {
    const { text, loadedAt = Infinity } = watcher.stored
    if (note.place === place || (note.to && note.to === text)) return true
    const isUntouched = text && (note.over === markOfText(text) || note.at > loadedAt)
    if (note.isStored && isUntouched && !host.isBlocked()) {
      // What it would have overwritten is still here: one storage is a copy of the other.
      watcher.ids.delete(note.id)
      if (replica.item.id === note.id) replica.item = { ...replica.item, id: '' }
      return false
    }
    // A note that was left beside the item must be found there: a copy of the storage has the id too.
    const isLeft = note.key && !note.isStored
    if (!isLeft && (watcher.ids.has(note.id) || hasCleared(note))) return true
    if (!note.key || !noteKeys(key).includes(note.key)) return false
    const isThere = yield* isLeftAt(note.key, note.at)
    if (isThere) watcher.ids.add(note.id)
    return isThere
  }

  /** A later release has saved, and this tab, with a stale view of storage, has overwritten it. */
  function* putBack(text: string): Steps {
    yield host.storage().setItem(key, text)
    watcher.noteWritten(text, glance(text))
  }

  /** Tells whether the note is of no further use. */
  function* take(note: Note): Steps<boolean> {
    const { from, to, isStored } = note
    const { text, item: stored, isOwn } = watcher.stored
    const state = note.version >= version ? note.state : undefined
    // The proof of a save that was overwritten must stay for whoever gets its data.
    if (!to) return note.id === stored?.id
    if (to === text && !state) return true
    const head = glance(to)
    const own = replica.item
    const isReset = isVoidedBy(head.reset, own)
    if (!isReset && head.reset > own.reset && hasCleared(note)) {
      // This tab took the sender's removal of the item for someone else's, and has begun anew since.
      link.follow(now(), undefined, state)
      return true
    }
    // What was cleared or reset since then does not come back.
    const isGone = stored
      ? head.start !== stored.start && beganAfter(stored, note.at)
      : isStored || note.over
    const isLive = !isGone && !isVoidedBy(own.reset, head)
    const isNews = isLive && !replica.covers(own, head)
    const mayBeLater = isLive && note.version > version
    const isWanted = isReset || isNews || mayBeLater
    // A version that this tab has skipped may be where two later ones part.
    const isPast = isLive && isStored && note.version === version
    const reading =
      (isWanted || isPast) && !host.isBlocked() ? yield* readItem(to, settings) : undefined

    if (reading?.kind !== 'item') {
      const isLater = isWanted && note.version >= version && reading?.kind !== 'corrupt'
      if (isLater && isStored && isOwn) yield* putBack(to)
      if (isLater && reading && link.isLoaded() && (isOwn || !isStored)) host.block(reading.error)
      link.follow(head.reset, undefined, state)
      return !isWanted
    }
    if (isReset) {
      link.follow(head.reset, reading.item, state)
      return true
    }
    const past = from && from !== text ? yield* readItem(from, settings) : undefined
    link.receive(() => {
      // A reset may have come meanwhile.
      if (isVoidedBy(replica.item.reset, head)) return
      if (past?.kind === 'item' && past.item.reset === head.reset) replica.noteStored(past.item)
      if (isStored) replica.noteStored(reading.item)
      replica.join(reading.item)
    }, reading.isPartial)
    link.follow(head.reset, undefined, state)
    return true
  }

  function answer(note: Note): void {
    const past = note.version === version && replica.versionWith(new Map(note.wants))
    if (past) channel.post({ isAnswer: true, version, to: writeItem(past, version, true) })
  }

  function* takeAnswer({ to, version: theirs }: Note): Steps {
    const reading = theirs === version && !host.isBlocked() && (yield* readItem(to, settings))
    if (reading && reading.kind === 'item') link.receive(() => replica.recall(reading.item))
  }

  const inbox: Inbox = {
    spent: new Map(),
    add(text) {
      // A tab of format 1 sends its item. Nothing but its reset counts, and only on localStorage.
      const { reset } = place === LOCAL && (text as string)[0] === '{' ? glance(text) : { reset: 0 }
      const to = `{"format":1,"sync":{"reset":${reset}}}`
      const note = reset ? { at: now(), version: 0, id: '', place, to } : readNote(text)
      if (note?.wants) answer(note)
      else if (note) notes.push(note)
      return !note?.wants
    },
    isEmpty: () => !notes.length,
    *gather(unsaved) {
      const left = sync ? yield* readAll(host.storage(), noteKeys(key)) : []
      for (const [name, text] of left) {
        const note = readNote(text)
        if (note && (yield* take(note))) inbox.spent.set(name, note)
      }
      if (unsaved && (yield* isKin(unsaved))) yield* take(unsaved)
    },
    *look() {
      // A note that comes during the read may tell of a save that the read has missed.
      const count = notes.length
      yield* watcher.look(
        (at) =>
          notes.find(
            (note) => note.state && note.version >= version && glance(note.to).reset === at,
          )?.state,
      )
      for (let left = count; left > 0; left--) {
        const note = notes[0]!
        if (note.isAnswer) yield* takeAnswer(note)
        else if (yield* isKin(note)) {
          if ((yield* take(note)) && note.key) inbox.spent.set(note.key, note)
        } else if (!doubted.has(note)) {
          doubted.add(note)
          notes.push(note)
        }
        notes.shift()
      }
      for (const seen of replica.wanted.splice(0)) channel.post({ version, wants: [...seen] })
    },
    *tidy(mayBeCrossed) {
      for (const [name, note] of [...inbox.spent]) {
        const { item } = replica
        if (mayBeCrossed && !beganAfter(item, note.at) && replica.covers(item, glance(note.to)))
          continue
        // Its tab may have left a newer one.
        if (yield* isLeftAt(name, note.at)) yield host.storage().removeItem(name)
        if (inbox.spent.get(name) === note) inbox.spent.delete(name)
      }
    },
  }
  return inbox
}
