import { check } from '../checks'
import type { Report } from '../errors'
import { callListener } from '../state/listeners'
import { messageOf } from './encoding/walk'
import type { Failure } from './waiters'

/** How the saving is going. */
export interface PersistSnapshot {
  /** `blocked`: storage holds data that could not be loaded, and stays untouched until `clear`. */
  status: 'loading' | 'ready' | 'blocked'
  /** Why it is blocked, or what last went wrong. A save that succeeds takes it away. */
  error: unknown
}

export interface Status {
  /** Resolves when the status is no longer `loading`, or will never change again. */
  ready: Promise<void>
  getSnapshot(): PersistSnapshot
  subscribe(listener: () => void): () => void
  /** Why nothing may be saved. */
  block: Failure | undefined
  /** What last went wrong. */
  problem: Failure | undefined
  noteProblem(error: unknown): void
  /** Takes what says which values are left out of the saves, or `undefined` if none is. */
  noteLoss(error: unknown): void
  /** Shows the above in the snapshot, and so ends the loading. */
  publish(): void
  end(): void
}

export function createStatus(report: Report): Status {
  const listeners = new Set<() => void>()
  let snapshot: PersistSnapshot = { status: 'loading', error: undefined }
  let end!: () => void
  const ready = new Promise<void>((resolve) => (end = resolve))

  let loss: Failure | undefined

  /** Each message once in a row, or an app that shows errors by a write would save for ever. */
  function tell(last: Failure | undefined, error: unknown, keep: (failure: Failure) => void): void {
    const isRepeat = last && messageOf(last.error) === messageOf(error)
    keep({ error: isRepeat ? last.error : error })
    if (!isRepeat) report(error)
  }

  const status: Status = {
    ready,
    end,
    block: undefined,
    problem: undefined,
    noteProblem: (error) => tell(status.problem, error, (failure) => (status.problem = failure)),
    noteLoss(error) {
      if (error) tell(loss, error, (failure) => (loss = failure))
      else loss = undefined
    },
    getSnapshot: () => snapshot,
    subscribe(listener) {
      check(typeof listener === 'function', 'The listener of subscribe', listener, 'a function')
      const own = (): unknown => listener()
      listeners.add(own)
      return () => void listeners.delete(own)
    },
    publish() {
      const { error } = status.block ?? status.problem ?? loss ?? {}
      const next: PersistSnapshot = { status: status.block ? 'blocked' : 'ready', error }
      if (next.status === snapshot.status && Object.is(next.error, snapshot.error)) return
      snapshot = next
      end()
      for (const listener of [...listeners]) callListener(report, listener)
    },
  }
  return status
}
