import { isMap } from 'immutable'
import type { Seam } from '../../seam'
import { fill, fillEntries } from '../data/fill'
import { markOf } from '../data/removed'
import { decode } from '../encoding/decode'
import { createEncoder } from '../encoding/encoder'
import { recordMaker } from '../encoding/read'
import type { Records } from '../encoding/records'
import { now } from './stamps'

// A store may be saved under several keys. They must all give a reset the same stamp, or each would
// take the reset that another one follows for a new one, and tabs would reset each other for ever.

export interface Reset {
  at: number
  /** It was made in this tab, as opposed to followed. */
  isOwn: boolean
  /** No state was given. */
  isBare: boolean
}

const lastResets = new WeakMap<Seam, Omit<Reset, 'isBare'> & { epoch: number }>()

/** The reset that the store has just made. */
export function resetOf(seam: Seam, isBare: boolean): Reset {
  const { epoch } = seam.calls
  const last = lastResets.get(seam)
  const reset = last?.epoch === epoch ? last : { epoch, at: now(), isOwn: true }
  lastResets.set(seam, reset)
  return { ...reset, isBare }
}

/** Resets the store because another tab was reset at that time, to `tree` or else to its first. */
export function followReset(seam: Seam, at: number, tree: unknown): void {
  lastResets.set(seam, { epoch: seam.calls.epoch + 1, at, isOwn: false })
  seam.reset(tree)
}

/** Whether data that began at `start` is from before the reset. An own one trusts no clock. */
export function voids({ at, isOwn }: Reset, start: number): boolean {
  return isOwn || at > start
}

/** The whole tree of a `reset(state)`, for the other tabs: encoded, and what could not be. */
export type ResetState = [text: string, marks: string[]]

export function packState(tree: unknown, records: Records): ResetState | undefined {
  try {
    const { text, losses } = createEncoder({ records, isLoose: true }).encode(tree)
    return [text, losses.map(({ keys }) => markOf(keys))]
  } catch {
    // The other tabs return to their first state.
  }
}

/** Only what could not be sent is taken from `first`, which may hold the user. */
export function unpackState([text, marks]: ResetState, first: unknown, records: Records): unknown {
  const tree = decode(JSON.parse(text), recordMaker(records))
  return (isMap(first) ? fillEntries : fill)(first, tree, (keys) => !marks.includes(markOf(keys)))
}
