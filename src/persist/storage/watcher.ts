import { isThenable } from '../../checks'
import { show, TideError } from '../../errors'
import { hash } from '../data/removed'
import { glance } from '../encoding/item'
import type { Item } from '../encoding/item'
import { checkNotLater, readItem } from '../encoding/read'
import type { Reading } from '../encoding/read'
import { parseEnvelope } from '../encoding/serialize'
import type { Envelope } from '../encoding/serialize'
import { messageOf } from '../encoding/walk'
import type { Link } from '../link/types'
import type { Settings } from '../options'
import { markOfText } from '../tabs/notes'
import type { ResetState } from '../tabs/resets'
import { beganAfter, isVoidedBy, now } from '../tabs/stamps'
import { backUp } from './backups'
import type { Steps } from './jobs'
import type { PersistStorage } from './storage'

/** What storage was last seen to hold. */
export interface Stored {
  text?: string
  /** Missing if there is none, or it is corrupt. It has no data if this release cannot use it. */
  item?: Item
  /** It is to be written again, whether or not anything has changed. */
  isOutdated?: boolean
  /** When it was read, if it is what this tab began with. */
  loadedAt?: number
  /** This tab wrote it. */
  isOwn?: boolean
  /** The text that was there before something other than this tab removed it. */
  cleared?: string
}

export interface Host {
  storage(): PersistStorage
  isBlocked(): boolean
  block(error: unknown): void
  report(error: unknown): void
}

/** Reads the item, and brings what other tabs have stored into this one. */
export interface Watcher {
  stored: Stored
  isAsync: boolean
  /** The `markOfText` of the last item that was removed by anything but this tab. */
  lastCleared?: string
  /** The stamp of this tab's own reset, until that is stored. */
  dueReset?: number
  /** The ids that the item in this storage has had. */
  ids: Set<string>
  read(): Steps<string | undefined>
  /** Takes the first text as the replica's past, and tells whether there was an item to use. */
  open(text: string | undefined): Steps<boolean>
  /** `stateOf` gives what the reset with that stamp was to, if a message has told. */
  look(stateOf: (at: number, text: string) => ResetState | undefined): Steps
  noteWritten(text: string, item: Item): void
  /** After a write, finds out whether storage keeps what it is given. */
  checkKept(): Steps
}

type Usable = Reading & { kind: 'item' }

export function createWatcher(link: Link, settings: Settings, host: Host): Watcher {
  const { key } = settings
  const { replica } = link
  /** Since when this tab knows of the present data. Data that began later has taken its place. */
  let since: number | undefined
  /** A stand-in for storage may take any text and give none back. That is no removal. */
  let keepsItems = false

  function note(stored: Stored): void {
    if (stored.item && stored.item.start !== watcher.stored.item?.start) since = now()
    if (stored.item?.id) watcher.ids.add(stored.item.id)
    if (stored.item?.reset === watcher.dueReset) watcher.dueReset = undefined
    if (stored.cleared) watcher.lastCleared = markOfText(stored.cleared)
    watcher.stored = stored
  }

  /** Makes sure that the text may be overwritten, or else blocks. */
  function* examine(text: string, mayImport?: boolean): Steps<Usable | undefined> {
    const reading = host.isBlocked() ? undefined : yield* readItem(text, settings, mayImport)
    if (reading?.kind === 'item') return reading
    if (reading?.kind !== 'corrupt') {
      note({ text, item: glance(text) })
      return reading && void host.block(reading.error)
    }
    const corrupt = `The item ${show(key)} is corrupt`
    try {
      const name = yield* backUp(host.storage(), key, text)
      const message = `${corrupt}, and is kept under ${show(name)}. ${messageOf(reading.error)}`
      note({ text, isOutdated: !!watcher.stored.item })
      host.report(new TideError('bad-data', message, { cause: reading.error }))
    } catch (cause) {
      const message = `${corrupt}, and no backup could be made (${messageOf(cause)}). Nothing is saved until it is cleared.`
      host.block(new TideError('bad-data', message, { cause }))
    }
  }

  /** Without `sync` the last tab to save wins, but not against a later release. */
  function overlook(text: string): void {
    let envelope: Envelope | undefined
    try {
      checkNotLater((envelope = parseEnvelope(text)), settings)
    } catch (error) {
      if (envelope) return host.block(error)
    }
    // A tab with nothing to save leaves another's item alone.
    const { item = glance(text), isOutdated } = watcher.stored
    note(envelope ? { text, item, isOutdated } : { text, isOutdated: true })
  }

  const isOtherData = (item: Item): boolean =>
    !!since && item.start !== replica.item.start && beganAfter(item, since)

  function adopt({ item, isFormer, isPartial }: Usable, text: string): void {
    const isOther = isOtherData(item)
    // A tab of format 1 that overwrites format 2 has not read it.
    const isStale = isFormer && !isOther && replica.base.seen.size > 0
    const other = isStale ? { ...item, seen: new Map([[hash(text), 1]]) } : item
    link.receive(() => {
      if (isOther || (!isStale && (isFormer || !item.id))) return replica.rebase(other)
      replica.noteStored(other)
      replica.join(other, true)
      replica.base = other
    }, isPartial)
  }

  const watcher: Watcher = {
    stored: {},
    isAsync: false,
    ids: new Set(),
    *read() {
      const answer = host.storage().getItem(key)
      watcher.isAsync = isThenable(answer)
      const text = ((yield answer) ?? undefined) as string | undefined
      keepsItems ||= text !== undefined
      return text
    },
    *open(text) {
      const reading = text === undefined ? undefined : yield* examine(text, true)
      // What this tab begins with is no new data then: an open tab may still have all that was lost.
      if (text && !reading) replica.restart({ ...replica.item, start: 0 })
      if (!reading) return false
      const { item, isOutdated, isPartial } = reading
      try {
        if (isPartial) yield* backUp(host.storage(), key, text!)
      } catch {
        // Mostly nothing of worth is missing, and the data loads without a backup.
      }
      note({ text, item, isOutdated, loadedAt: now() })
      replica.restart(item)
      replica.noteStored(item)
      return true
    },
    *look(stateOf) {
      const text = yield* watcher.read()
      const last = watcher.stored
      if (text === last.text) return
      if (text === undefined)
        return keepsItems ? note({ cleared: last.item && last.text }) : undefined
      if (!settings.sync) return overlook(text)
      const reading = yield* examine(text)
      const item = reading?.item ?? watcher.stored.item
      if (!item) return
      const own = replica.item
      // No later reset can have a stamp from the future: this tab's, not yet stored, comes after it.
      const isResetDue = own.reset === watcher.dueReset && own.reset !== item.reset
      if (isResetDue && item.start >= own.reset && item.start > now()) {
        const stamps = { start: item.start + 1, reset: item.start + 1 }
        watcher.dueReset = stamps.reset
        replica.base = { ...replica.base, ...stamps }
        replica.item = { ...own, ...stamps }
      }
      const isLater =
        last.cleared || (!isResetDue && !watcher.ids.has(item.id) && isOtherData(item))
      const isVoid = isVoidedBy(replica.item.reset, item) && !isLater
      const isReset = isVoidedBy(item.reset, replica.item)
      if (reading && !isReset && !isVoid) adopt(reading, text)
      if (reading) note({ text, item, isOutdated: reading.isOutdated })
      if (isReset) link.follow(item.reset, reading?.item, stateOf(item.reset, text))
    },
    noteWritten: (text, item) => note({ text, item, isOwn: true }),
    *checkKept() {
      try {
        if (!keepsItems) yield* watcher.read()
      } catch {
        // The next read will tell.
      }
    },
  }
  return watcher
}
