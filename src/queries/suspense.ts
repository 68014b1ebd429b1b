import { cancellation } from '../errors'
import { findEntry, load, openEntry, setTimer, stateOf } from './entry'
import type { Read } from './entry'
import type { Cache, Entry } from './model'
import { listenToPage } from './page'
import { letGo } from './upkeep'

// A render that suspends has no state and no effects, so the key keeps its outcome for it: an answer,
// so that the reveal makes no second request, and a failure, until it has reached the error boundary.

/** How long a render may take to come back, as when a sibling holds up its boundary. */
const RENDER_MS = 10_000

/** React may hold a finished render back for 300 ms, and render it again meanwhile. */
export const COMMIT_MS = 350

/** What may make an app reset an error boundary. */
const OCCASIONS = ['click', 'keydown', 'submit', 'popstate', 'online', 'focus', 'visibilitychange']

export function endHandover(entry: Entry): void {
  entry.handover = undefined
  entry.cache.thrown.delete(entry)
  setTimer(entry, 'handover')
  letGo(entry)
}

export function keepOutcome(entry: Entry, ms = RENDER_MS): void {
  const { thrown } = entry.cache
  entry.handover = 'kept'
  thrown.delete(entry)
  // No boundary shows while a sibling is suspended, so a thrown failure waits for that one too.
  setTimer(
    entry,
    'handover',
    ms,
    () => (thrown.has(entry) && entry.cache.suspensions) || endHandover(entry),
  )
}

/**
 * React renders a component that throws several times before its boundary shows, and tells no one
 * when that is over. A later render is the boundary's reset if React has had its time, if something
 * has happened on the page, or under `act`, which holds nothing back.
 */
function keepThrown(entry: Entry): void {
  if (!entry.failure) return void entry.cache.thrown.delete(entry)
  keepOutcome(entry, COMMIT_MS)
  entry.cache.thrown.add(entry)
  const stopTimer = entry.timers.handover
  const stopListening = listenToPage(OCCASIONS, () => endHandover(entry))
  entry.timers.handover = () => (stopTimer?.(), stopListening())
}

/** What a suspended render needs of its key. */
export interface Showing {
  canShow(): boolean
  /** Calls `run` when that may have changed. Returns the function that ends it. */
  follow(entry: Entry, run: () => void): () => void
}

async function waitFor(cache: Cache, read: Read, { canShow, follow }: Showing): Promise<void> {
  // Never during the render, where the request would update other components.
  await cache.reloading
  const entry = openEntry(cache, read)
  if (entry.suspension || canShow() || (entry.failure && entry.handover)) {
    return entry.suspension ?? letGo(entry)
  }
  let wake!: () => void
  const suspension = (entry.suspension = new Promise((resolve) => (wake = resolve)))
  cache.suspensions++
  if (stateOf(entry) !== 'waiting') load(entry)

  function check(): void {
    if (entry.suspension !== suspension) return
    if (!canShow() && (entry.request || entry.awaited)) return
    unfollow()
    entry.suspension = undefined
    cache.suspensions--
    // React will render those again along with this one.
    for (const other of [...cache.thrown]) keepThrown(other)
    keepOutcome(entry)
    wake()
  }
  const unfollow = follow(entry, check)
  check()
  return suspension
}

/** Throws a promise while the key has nothing to show, or the failure of the request made for it. */
export function suspend(cache: Cache, read: Read, showing: Showing): void {
  const entry = findEntry(cache, read)
  const isActing = (globalThis as { IS_REACT_ACT_ENVIRONMENT?: boolean }).IS_REACT_ACT_ENVIRONMENT
  if (isActing && entry?.handover === 'thrown') endHandover(entry)
  const hasFailed = !showing.canShow() && entry?.failure && entry.handover
  if (hasFailed) keepThrown(entry)
  if (cache.thrown.size)
    queueMicrotask(() => cache.thrown.forEach((one) => (one.handover &&= 'thrown')))
  if (hasFailed) throw entry.failure!.error
  if (showing.canShow()) return
  throw cache.runtime.stopped ? cancellation(read.name, 'stopped') : waitFor(cache, read, showing)
}
