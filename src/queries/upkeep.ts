import { expire, isWanted, load, setTimer } from './entry'
import { forget } from './forgetting'
import type { Cache, Entry } from './model'
import { isVisible } from './page'

// What a key does between requests.

/** Whether another request is owed, and no call stands in its way any more. */
export const isDue = ({ awaited, cache }: Entry): boolean =>
  !!awaited && ![...awaited].some(cache.changes.isOpen)

export function runIfDue(entry: Entry): void {
  if (!isDue(entry)) return
  expire(entry)
  load(entry)
}

/** Cancels a request that no one waits for, and counts down to forgetting a key that no one wants. */
export function letGo(entry: Entry): void {
  const { request, cache, settings } = entry
  const isKept = isWanted(entry) || request || entry.awaited
  setTimer(entry, 'keep', isKept ? Infinity : settings.keep, () => forget(entry))
  if (request && !request.callers.size && !request.isOwed && !isWanted(entry)) {
    cache.runtime.calls.cancel([request.call], 'aborted')
  }
}

function poll(entry: Entry): void {
  entry.isPollDue = !isVisible()
  if (entry.isPollDue) return
  expire(entry)
  load(entry)
}

/** Counts down to the next poll, or stops that if the key has a request or no watcher. */
export function planPoll(entry: Entry): void {
  const isPolled = entry.watchers && !entry.request
  entry.isPollDue = false
  setTimer(entry, 'poll', isPolled ? entry.settings.every : Infinity, () => poll(entry))
}

/** Takes a `focus`, `visibilitychange` or `online` event. */
export function refetchWatched({ watched }: Cache, { type }: Event): void {
  const occasion = type === 'online' ? type : 'focus'
  if (occasion === 'focus' && !isVisible()) return
  for (const entry of [...watched]) {
    if (entry.isPollDue) poll(entry)
    if (entry.watchers && entry.settings.refetchOn.includes(occasion)) load(entry)
  }
}
