import type { Seam } from '../seam'
import { nextStamp } from './stamps'

// A store may be saved under several keys. They must all give a reset the same stamp, or each would
// take the reset that another one follows for a new one, and tabs would reset each other for ever.

export interface Reset {
  at: number
  /** It was made in this tab, as opposed to followed. */
  isOwn: boolean
}

const lastResets = new WeakMap<Seam, Reset & { epoch: number }>()

/** The reset that the store has just made. */
export function resetOf(seam: Seam): Reset {
  const { epoch } = seam.calls
  const last = lastResets.get(seam)
  const reset = last?.epoch === epoch ? last : { epoch, at: nextStamp(0), isOwn: true }
  lastResets.set(seam, reset)
  return reset
}

/** Resets the store because another tab was reset at that time. */
export function followReset(seam: Seam, at: number): void {
  lastResets.set(seam, { epoch: seam.calls.epoch + 1, at, isOwn: false })
  seam.reset(undefined)
}

/** Whether data that began at `start` is from before the reset. An own one trusts no clock. */
export function voids({ at, isOwn }: Reset, start: number): boolean {
  return isOwn || at > start
}
