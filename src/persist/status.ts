import { check } from '../checks'
import type { Report } from '../errors'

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
  publish(next: PersistSnapshot): void
  end(): void
}

export function createStatus(report: Report): Status {
  const listeners = new Set<() => void>()
  let snapshot: PersistSnapshot = { status: 'loading', error: undefined }
  let end!: () => void
  const ready = new Promise<void>((resolve) => (end = resolve))

  return {
    ready,
    end,
    getSnapshot: () => snapshot,
    subscribe(listener) {
      check(typeof listener === 'function', 'The listener of subscribe', listener, 'a function')
      const own = (): void => listener()
      listeners.add(own)
      return () => void listeners.delete(own)
    },
    publish(next) {
      if (next.status === snapshot.status && Object.is(next.error, snapshot.error)) return
      snapshot = next
      if (next.status !== 'loading') end()
      for (const listener of [...listeners]) {
        try {
          listener()
        } catch (error) {
          report(error)
        }
      }
    },
  }
}
