import type { Runtime } from '../actions/runtime'
import { nextStamp } from './stamps'

// A store may be saved under several keys. They must all give a reset the same stamp, or each would
// take the reset that another one follows for a new one, and tabs would reset each other for ever.

export interface Reset {
  at: number
  /** It was made in this tab, as opposed to followed. */
  isOwn: boolean
}

const lastResets = new WeakMap<Runtime, Reset & { epoch: number }>()

/** The reset that the store has just made. */
export function resetOf(runtime: Runtime): Reset {
  const { epoch } = runtime.calls
  const last = lastResets.get(runtime)
  const reset = last?.epoch === epoch ? last : { epoch, at: nextStamp(0), isOwn: true }
  lastResets.set(runtime, reset)
  return reset
}

/** Resets the store because another tab was reset at that time. */
export function followReset(runtime: Runtime, at: number): void {
  lastResets.set(runtime, { epoch: runtime.calls.epoch + 1, at, isOwn: false })
  runtime.reset(undefined)
}

/** Whether data that began at `start` is from before the reset. An own one trusts no clock. */
export function voids({ at, isOwn }: Reset, start: number): boolean {
  return isOwn || at > start
}
