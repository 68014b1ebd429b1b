import type { Link } from '../link/types'
import type { Settings } from '../options'
import { openChannel } from '../tabs/channel'
import { createInbox } from '../tabs/inbox'
import { noteKeys } from '../tabs/notes'
import { createOutbox } from '../tabs/outbox'
import { isVoidedBy } from '../tabs/stamps'
import { spareKeys } from './backups'
import { createHaste } from './haste'
import type { Steps } from './jobs'
import { underLock } from './lock'
import type { Desk, Saver, SaverHost } from './saverTypes'
import { isLocalStorage, removeAll } from './storage'
import { createTwin } from './twin'
import { createWatcher } from './watcher'
import { write } from './writer'

export function createSaver(link: Link, settings: Settings, host: SaverHost): Saver {
  const { key, sync } = settings
  const { replica } = link
  const { storage } = host
  // Opened before the first read, so that no save falls between the two.
  const channel = openChannel(
    key,
    sync ? (text) => inbox.add(text) && host.send('look') : undefined,
  )
  const watcher = createWatcher(link, settings, host)
  const inbox = createInbox(link, watcher, channel, settings, host)
  const outbox = createOutbox(replica, watcher, channel, settings)
  const desk: Desk = { link, settings, host, channel, watcher, inbox, outbox, presence: 'shown' }
  const haste = createHaste(desk)
  const twin = createTwin(replica, settings, host)
  /** What storage is yet to be rid of after a reset: the item, and the backups and notes. */
  const condemned = new Set<'item' | 'rest'>()

  const isVoid = (): boolean =>
    !!watcher.stored.item && isVoidedBy(replica.item.reset, watcher.stored.item)
  const lacksAnything = (): boolean => watcher.stored.isOutdated || replica.isAhead() || isVoid()

  function* sweep(): Steps {
    const notes = noteKeys(key).filter((name) => name !== desk.proof)
    yield* removeAll(storage(), [...spareKeys(key), ...notes])
    condemned.delete('rest')
  }

  function* erase(): Steps {
    yield storage().removeItem(key)
    watcher.stored = {}
    desk.proof = undefined
    condemned.delete('item')
    condemned.add('rest')
    yield* sweep()
  }

  function* look(): Steps {
    try {
      yield* inbox.look()
    } catch (error) {
      // Without `sync` nothing is merged, so a save can do without the read.
      if (sync || !watcher.isAsync) throw error
    }
  }

  function* readAndWrite(isForced: boolean, isErasing: boolean): Steps {
    // No other tab's changes are wanted then, and the page may not live to see a read end.
    const isBlind = !sync && watcher.isAsync && (isErasing || desk.presence !== 'shown')
    const isOvertaken = !isBlind && (yield* haste.read(look()))
    const { text, item, cleared } = watcher.stored
    if (host.isBlocked()) {
      // The read has shown what a write in haste destroyed, and this tab cannot merge it.
      if (isOvertaken && text) yield storage().setItem(key, text)
      return saver.announceReset()
    }
    if (sync) link.collect()
    if (!lacksAnything() && !((isForced || isErasing) && !item)) return
    if (cleared) {
      link.startOver()
      // To find the copies that closed tabs have left of what was cleared.
      yield* inbox.gather(undefined)
    }
    watcher.stored.cleared = undefined
    if (isVoid()) condemned.add('rest')
    yield* write(desk)
  }

  /** The signed-out user's data must not stay just because the new state cannot be saved. */
  function* writeOrErase(isForced: boolean): Steps {
    const isErasing = condemned.delete('item')
    try {
      yield* readAndWrite(isForced, isErasing)
    } catch (error) {
      if (!isErasing) throw error
      condemned.add('item')
      const draft = outbox.draft()
      try {
        yield* erase()
        watcher.stored.isOutdated = true
      } finally {
        outbox.post({ ...draft, reset: (outbox.reset ??= { state: undefined }) })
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
        yield* twin.mend(watcher.stored)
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
      // These are the storages on which tabs that go together can miss each other's writes.
      if (watcher.isAsync || isLocalStorage(settings.storage)) channel.greet()
      if (lacksAnything() || inbox.spent.size) host.send('flush')
    },
    hasMail: () => !inbox.isEmpty(),
    look: inbox.look,
    *save(isForced) {
      // From here on a write is news again, also if this save fails.
      link.collect()
      yield* haste.finish()
      const { saved } = outbox
      function steps(isLocked: boolean): Steps {
        desk.isLocked = isLocked
        return writeOrErase(isForced)
      }
      yield* sync && watcher.isAsync
        ? underLock(`tide-machine:${key}`, host.clock, steps)
        : steps(false)
      if (host.isBlocked()) return
      if (condemned.size && !condemned.has('item')) yield* sweep()
      if (outbox.saved && outbox.saved !== saved) yield* twin.keep(watcher.stored.text!)
      // A save may cross this one, and a tab that has gone cannot repair that. The next reader can.
      const mayBeCrossed = desk.presence !== 'shown' && !desk.isLocked
      if (!replica.isAhead()) yield* inbox.tidy(mayBeCrossed)
      if (desk.presence === 'leaving' || host.isStopped()) haste.leaveCopy()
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
      const draft = outbox.reset && outbox.draft()
      try {
        yield* erase()
      } finally {
        if (draft) outbox.post(draft)
      }
      link.forget(mark)
    },
    isBehind() {
      link.collect()
      return condemned.size + inbox.spent.size > 0 || !inbox.isEmpty() || lacksAnything()
    },
    mayBeOverwritten: () => channel.hasCompany && !!outbox.saved && !desk.isLocked,
    hurry() {
      link.collect()
      haste.leaveChanges()
      if (desk.presence !== 'leaving' || !channel.hasCompany) return saver.isBehind()
      if (watcher.isAsync) haste.leaveCopy()
      // That save first looks whether the last one still stands.
      return !watcher.isAsync || saver.isBehind()
    },
    setPresence(presence) {
      // A page is hidden after it has begun to leave, too.
      if (presence !== 'hidden' || desk.presence === 'shown') desk.presence = presence
      if (presence !== 'shown') outbox.sendWithheld()
    },
    noteReset(state) {
      condemned.add('item').add('rest')
      outbox.reset = { state }
      watcher.dueReset = replica.item.reset
    },
    announceReset: () => outbox.reset && outbox.post(outbox.draft()),
    unsaved: () => (!host.isBlocked() && replica.isAhead() ? outbox.draft().note : undefined),
    close: channel.close,
  }
  return saver
}
