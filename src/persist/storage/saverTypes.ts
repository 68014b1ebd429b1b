import type { Clock } from '../../engine/clock'
import type { Item } from '../encoding/item'
import type { Link } from '../link/types'
import type { Settings } from '../options'
import type { Channel } from '../tabs/channel'
import type { Inbox } from '../tabs/inbox'
import type { Note } from '../tabs/notes'
import type { Outbox } from '../tabs/outbox'
import type { ResetState } from '../tabs/resets'
import type { Steps } from './jobs'
import type { Host, Watcher } from './watcher'

/** A page that is not shown may be ended without further notice. Saving that has stopped counts as hidden. */
export type Presence = 'shown' | 'hidden' | 'leaving'

/** The dealings with storage and the other tabs. The steps throw what makes them fail. */
export interface Saver {
  /** `unsaved` is what the last call of `persist` failed to store. */
  load(unsaved: Note | undefined): Steps
  hasMail(): boolean
  /** Takes in what other tabs have done. */
  look(): Steps
  /** Writes if storage lacks anything. `isForced`: also if it is empty and nothing has changed. */
  save(isForced: boolean): Steps
  /** Carries out a reset that came during a read which was then abandoned. */
  finishReset(): Steps
  /** `mark` is the link's count of changes when the clear was asked for. */
  clear(mark: number): Steps
  /** Whether a save has anything to do. */
  isBehind(): boolean
  /** Whether another tab's save may have crossed this one's last. Only a further save finds out. */
  mayBeOverwritten(): boolean
  /** Writes what cannot wait for a read, as the page may be about to go. Tells whether a save should follow. */
  hurry(): boolean
  setPresence(presence: Presence): void
  /** The store was reset: what is stored must go, by a save or otherwise. */
  noteReset(state: ResetState | undefined): void
  /** Tells the other tabs of a reset that this one cannot store. */
  announceReset(): void
  unsaved(): Note | undefined
  close(): void
}

export interface SaverHost extends Host {
  clock: Clock
  isStopped(): boolean
  send(type: 'look' | 'flush'): void
}

/** What the parts of a saver share. */
export interface Desk {
  link: Link
  settings: Settings
  host: SaverHost
  channel: Channel
  watcher: Watcher
  inbox: Inbox
  outbox: Outbox
  presence: Presence
  /** Whether the last save had the lock, so that no other can have crossed it. */
  isLocked?: boolean
  /** The key that proves this tab's first save to an empty storage, and holds no data. */
  proof?: string
  /** The last version that was left beside the item. */
  left?: Item
}
