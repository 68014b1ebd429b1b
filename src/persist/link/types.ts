import type { Reservation } from '../../state/journal'
import type { Item } from '../encoding/item'
import type { FlowsHandover } from '../flows'
import type { Replica } from '../tabs/replica'
import type { Reset, ResetState } from '../tabs/resets'

/** The place in the store's history where loaded data belongs. What happened since goes on top. */
export interface Opening {
  reservation: Reservation
  /** The tree at that place. */
  tree: unknown
  /** A reset during the read. The place is just after it. */
  reset?: Reset
  /** From the call of `persist` that is taken over. */
  defaults?: unknown
  flows?: FlowsHandover
}

/** Keeps a replica and a store alike, in both directions. */
export interface Link {
  replica: Replica
  /** Counts the store's changes. */
  changes(): number
  isLoaded(): boolean
  /** Whether the store may have changes that are not stored. */
  hasUnsaved(): boolean
  /** Says what of the store's state cannot be saved. */
  loss(): unknown
  /** Ends the loading. `hasData`: the replica has what was saved. */
  load(hasData: boolean): void
  /** Resets the replica if a reset during the read voids it, and tells whether it did. */
  discard(hasData: boolean): boolean
  /** Brings the replica up to date with the store. */
  collect(): void
  /** Has `change` take another tab's data into the replica, and shows it. `isPartial`: see `Reading`. */
  receive(change: () => void, isPartial?: boolean): void
  /** Follows another tab's reset, with its data if that can be used. */
  follow(at: number, item?: Item, state?: ResetState): void
  /** The item was removed from outside: only the changes that it lacked stay. */
  startOver(): void
  /** This tab has removed the item, when `changes` was `mark`. Only a later change is a reason to save. */
  forget(mark: number): void
  /** From now on the replica is on its own. The caller must release or use the opening. */
  detach(): Opening
}
