import type { ActionStatus } from '../api/status'
import type { CancelReason } from '../errors'
import type { Key } from '../state/path'
import type { Call, Outcome } from './call'

export type CallFields = Pick<Call, 'name' | 'data' | 'key' | 'parent' | 'isService' | 'isShown'>

/** The unfinished calls of a store, and the one place where a call ends. */
export interface OpenCalls {
  unfinished: Set<Call>
  /** See `Call.epoch`. */
  epoch: number
  open(fields: CallFields): Call
  /** Does nothing to a call that has ended. */
  end(call: Call, outcome: Outcome): void
  fail(call: Call, error: unknown): void
  /** Cancels the calls and all that they fired, except `spare`. */
  cancel(calls: Iterable<Call>, reason: CancelReason, spare?: Call): void
  /** Cancels calls whose caller has gone, unless they outlive it. */
  abandon(calls: Iterable<Call>): void
  cancelOnAbort(call: Call, signal: AbortSignal): void
  settled(): Promise<void>
}

export interface Statuses {
  read(name: string, key?: Key): ActionStatus
  watch(name: string, key: Key | undefined, run: () => void): () => void
  unfinished(name: string, key?: Key): Call[]
  /** Counts the call under its name and key. */
  add(call: Call): void
  /** Moves the call to another key. */
  rekey(call: Call, key: string): void
  /** Tells the watchers. Left to the caller, so a call that ends at once never shows as pending. */
  announce(call: Call): void
  finish(call: Call, outcome: Outcome): void
  clear(): void
}

/** Counts synchronously nested fires, so that an endless loop ends in an error. */
export interface Nesting {
  depth: number
  /** Runs `fn` at that depth. Work that was queued passes the depth it was queued at. */
  at<Result>(depth: number, fn: () => Result): Result
  /** Throws `loop` if the present depth is over the limit. */
  check(name: string): void
}
