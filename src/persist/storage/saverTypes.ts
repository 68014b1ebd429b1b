import type { Clock } from '../../engine/clock'
import type { Note } from '../tabs/channel'
import type { ResetState } from '../tabs/resets'
import type { Steps } from './jobs'
import type { Host } from './watcher'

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
  /** The page may be about to go, and then lives to see no asynchronous read end. */
  leave(): void
  /** Whether the page is hidden or leaving, or the saving ends. */
  setAway(isAway: boolean): void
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
