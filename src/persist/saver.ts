import { isThenable } from '../checks'
import { show, TideError } from '../errors'
import { share } from './containers'
import { readItem, readLater, readReset, writeItem, writeReset } from './item'
import type { Item, Reading } from './item'
import type { Steps } from './jobs'
import type { Link } from './link'
import type { Settings } from './options'
import { newest, noStamps, toRows } from './stamps'
import { backUp, defaultStorage, removeBackups } from './storage'
import type { PersistStorage } from './storage'
import { openChannel } from './tabs'
import { messageOf } from './walk'

/** The dealings with storage and the other tabs. The steps throw what makes them fail. */
export interface Saver {
  /** `unsaved` is a newer text than the stored one. */
  load(unsaved: string | undefined): Steps
  /** Writes if storage lacks anything. `isForced`: also if it is empty and nothing has changed. */
  save(isForced: boolean): Steps
  /** Carries out a reset that came during a read which was then abandoned. */
  finishReset(): Steps
  clear(): Steps
  /** Whether a save has anything to do. */
  isBehind(): boolean
  /** Has the next or running save write without waiting for a read, for the page may be about to go. */
  hurry(): void
  /** The store was reset: what is stored must go, by a save or otherwise. */
  noteReset(): void
  /** Tells the other tabs of this one's changes without saving them. */
  announce(): void
  /** The text that a save would write, if the last one failed to. */
  unsavedText(): string | undefined
  close(): void
}

export interface SaverHost {
  isBlocked(): boolean
  isStopped(): boolean
  block(error: unknown): void
  report(error: unknown): void
  schedule(when: 'soon' | 'now'): void
}

/** What storage was last seen to hold. `item` is missing if there is none, or it is corrupt. */
interface Stored {
  text: unknown
  item?: Item
  /** It is of an earlier version, or from before a reset. */
  isOutdated?: boolean
  /** Its Records have fields that this release lacks. */
  dropsFields?: boolean
}

/** With fewer paths stamped than this, the stamps are not what fills a storage. */
const MANY_STAMPS = 200

export function createSaver(link: Link, settings: Settings, host: SaverHost): Saver {
  const { key, records, sync } = settings
  const { replica } = link
  const storage = (): PersistStorage => settings.storage ?? defaultStorage()
  let stored: Stored = { text: undefined }
  let isAsync = false
  let isHurried = false
  let skipRead: (() => void) | undefined
  let isCheckDue = false
  /** What a reset has yet to rid storage of: the item, and its backups. */
  let mustErase = false
  let mustSweep = false
  let postedRevision = 0
  /** Messages that come while the first read runs. */
  let backlog: unknown[] | undefined = []
  /** Storage mostly turns out to hold the same text, which then need not be decoded again. */
  let lastMessage: { text: unknown; reading: Reading } | undefined
  // Opened before that read, so that no save falls between the two.
  const channel = sync ? openChannel(key, receive) : undefined

  const read = (text: unknown): Reading => readItem(text, settings, replica.item.data)

  function post(text: string, revision: number): void {
    postedRevision = revision
    channel?.post(text)
  }

  function receive(text: unknown): void {
    if (backlog) return void backlog.push(text)
    try {
      const reading = host.isBlocked() ? undefined : read(text)
      if (reading?.kind === 'unusable') host.block(reading.error)
      if (reading?.kind !== 'item') return link.receiveReset(readReset(text))
      lastMessage = { text, reading }
      link.receive(reading.item)
      // That tab's save may have crossed this one's, so storage must be seen to hold both.
      isCheckDue = true
      host.schedule('soon')
    } catch (error) {
      host.report(error)
    }
  }

  /** Makes sure that the text may be overwritten, or blocks and returns nothing. */
  function* examine(text: unknown): Steps<Stored | undefined> {
    if (text === undefined) return { text }
    const reading = lastMessage?.text === text ? lastMessage.reading : read(text)
    lastMessage = undefined
    if (reading.kind === 'item') return { text, ...reading }
    if (reading.kind === 'unusable') return void host.block(reading.error)
    const corrupt = `The item ${show(key)} is corrupt`
    try {
      const name = yield* backUp(storage(), key, text)
      const message = `${corrupt}, and is kept under ${show(name)}. ${messageOf(reading.error)}`
      host.report(new TideError('bad-data', message, { cause: reading.error }))
      return { text }
    } catch (cause) {
      const message = `${corrupt}, and no backup could be made (${messageOf(cause)}). Nothing is saved until it is cleared.`
      host.block(new TideError('bad-data', message, { cause }))
    }
  }

  /** For a renamed field whose migration was forgotten. Mostly the drop is meant, so this may fail. */
  function* keepDroppedFields({ text, dropsFields }: Stored): Steps {
    try {
      if (dropsFields) yield* backUp(storage(), key, text)
    } catch {
      // The data loads without it.
    }
  }

  /** Takes in what other tabs have stored. */
  function* check(): Steps {
    const SKIPPED = {}
    const answer = storage().getItem(key)
    const skipped = (): Promise<object> => new Promise((go) => (skipRead = () => go(SKIPPED)))
    const text =
      (yield isThenable(answer) ? Promise.race([answer, skipped()]) : answer) ?? undefined
    if (text === SKIPPED || host.isBlocked()) return
    if (text !== stored.text && !sync) {
      const error = readLater(text, settings)
      if (error) return host.block(error)
      stored = { text, isOutdated: text !== undefined }
    } else if (text !== stored.text) {
      const found = yield* examine(text)
      if (!found) return link.receiveReset(readReset(text))
      stored = found
      if (found.item && link.receive(found.item) === 'void') found.isOutdated = true
    }
    replica.prune()
  }

  function lacksAnything(): boolean {
    const [theirs, own] = [stored.item, replica.item]
    if (stored.isOutdated || replica.hasUnsaved()) return true
    if (!theirs) return false
    // Two releases that each have a field of their own would rewrite each other's item for ever.
    if (stored.dropsFields && theirs.reset === own.reset) return false
    const hasFlows = [...own.flows].every(([name, { at }]) => theirs.flows.get(name)?.at === at)
    const hasData = Object.is(share(theirs.data, own.data, records), theirs.data)
    return !hasFlows || !hasData || theirs.reset !== own.reset
  }

  function* write(item: Item): Steps {
    const { revision } = replica
    const text = writeItem(item, settings)
    // A closing page does not live to see its write end.
    if (isHurried && isAsync) post(text, revision)
    try {
      yield storage().setItem(key, text)
    } catch (error) {
      // Only news, or tabs that all fail to save would answer each other for ever.
      if (revision > postedRevision) post(text, revision)
      throw error
    }
    stored = { text, item }
    post(text, revision)
  }

  function* writeAnyhow(markSaved: () => void): Steps {
    const { item } = replica
    const horizon = newest(item.stamps)
    try {
      yield* write(item)
    } catch (error) {
      if (toRows(item.stamps).length < MANY_STAMPS) throw error
      // The data matters more than its stamps, and may fit without them.
      yield* write({ ...item, horizon, stamps: noStamps() })
      markSaved()
      replica.prune(horizon)
    }
  }

  function* sweep(): Steps {
    yield* removeBackups(storage(), key)
    mustSweep = false
  }

  function* erase(): Steps {
    yield storage().removeItem(key)
    stored = { text: undefined }
    mustErase = false
    yield* sweep()
  }

  const saver: Saver = {
    *load(unsaved) {
      try {
        const answer = storage().getItem(key)
        isAsync = isThenable(answer)
        const text = (yield answer) ?? undefined
        const found = host.isStopped() ? undefined : yield* examine(unsaved ?? text)
        if (found) yield* keepDroppedFields(found)
        if (!found || host.isStopped()) return
        const isOutdated = found.isOutdated || unsaved !== undefined
        stored = { text, isOutdated }
        // Defaults that the item lacks are no reason to write it.
        link.load(found.item, (item) => (stored.item = item))
        if (isOutdated) host.schedule('now')
      } catch (error) {
        if (!host.isStopped()) host.block(error)
      } finally {
        if (!host.isStopped()) link.load(undefined)
        const messages = backlog!
        backlog = undefined
        messages.forEach(receive)
      }
    },
    *save(isForced) {
      const isErasing = mustErase
      mustSweep ||= isErasing
      mustErase = isCheckDue = false
      try {
        link.collect()
        if (!isAsync || (sync && !isHurried)) yield* check()
        if (host.isBlocked()) return
        link.collect()
        const markSaved = replica.beginSave()
        if (lacksAnything() || (isForced && !stored.item)) yield* writeAnyhow(markSaved)
        markSaved()
      } catch (error) {
        if (!isErasing) throw error
        // The signed-out user's data must not stay just because the new state cannot be saved.
        mustErase = true
        channel?.post(writeReset(replica.item))
        yield* erase()
        throw error
      } finally {
        isHurried = false
      }
      if (mustSweep) yield* sweep()
    },
    *finishReset() {
      let found: Stored | undefined
      try {
        found = yield* examine((yield storage().getItem(key)) ?? undefined)
      } catch (error) {
        host.block(error)
      }
      if (!link.discard(found?.item)) return
      if (!found) return saver.announce()
      stored = found
      mustErase = true
      yield* saver.save(false)
    },
    clear: erase,
    isBehind() {
      link.collect()
      return isCheckDue || mustErase || mustSweep || lacksAnything()
    },
    hurry() {
      if (!replica.hasUnsaved() && !stored.isOutdated) return
      isHurried = true
      skipRead?.()
    },
    noteReset: () => void (mustErase = true),
    announce() {
      if (!channel || replica.revision <= postedRevision) return
      try {
        post(writeItem(replica.item, settings), replica.revision)
      } catch (error) {
        channel.post(writeReset(replica.item))
        host.report(error)
      }
    },
    unsavedText() {
      try {
        return !host.isBlocked() && replica.hasUnsaved()
          ? writeItem(replica.item, settings)
          : undefined
      } catch {
        // The save that failed has reported why.
        return undefined
      }
    },
    close: () => channel?.close(),
  }
  return saver
}
