import { show, TideError } from '../errors'
import type { Reader, Source } from '../state/selectors'
import type { KeyWatch, QueryState } from './access'
import { findEntry, fireKey, expire, load, openEntry } from './entry'
import type { Read } from './entry'
import type { Cache, Entry } from './model'
import { listenToPage } from './page'
import { COMMIT_MS, endHandover, keepOutcome, suspend } from './suspense'
import { letGo, planPoll, refetchWatched } from './upkeep'

// Requests and results do not travel to the browser, so the server renders one of these two.
const SERVED: QueryState = {
  data: undefined,
  error: undefined,
  isLoading: false,
  isFetching: false,
}
const UNSERVED: QueryState = { ...SERVED, isLoading: true }

/** The log's time when each tree that a server rendered was first read. */
const servedAt = new WeakMap<Reader, number>()

function count(entry: Entry, change: 1 | -1): void {
  const { cache } = entry
  const { watched } = cache
  entry.watchers += change
  watched[entry.watchers ? 'add' : 'delete'](entry)
  if (watched.size) {
    cache.leavePage ??= listenToPage(['focus', 'visibilitychange', 'online'], (event) =>
      refetchWatched(cache, event),
    )
  } else cache.leavePage = void cache.leavePage?.()
  if (entry.watchers === +(change > 0)) planPoll(entry)
  cache.runtime.emit({ type: 'query', key: entry })
}

/** Returns the function that ends the watch. */
function addWatcher(entry: Entry, isHook: boolean): () => void {
  const { cache } = entry
  const isRevealed = isHook && entry.handover && entry.shownSince
  // An error screen that reads the key it reports on must not take itself down.
  const showsFailure = isHook && entry.failure && (entry.watchers || entry.handover)
  const isReloading = cache.reloading && entry.reload
  count(entry, 1)
  letGo(entry)
  if (isRevealed) keepOutcome(entry, COMMIT_MS)
  else if (!showsFailure && !isReloading && !entry.hasJustRun) load(entry)

  let isActive = true
  return () => {
    if (!isActive) return
    isActive = false
    count(entry, -1)
    if (entry.watchers) return
    // Not at once: StrictMode and a quick remount end a watch and begin another.
    queueMicrotask(() => {
      const isRemembered = findEntry(cache, entry) === entry
      if (isRemembered && !entry.watchers) (entry.failure ? letGo : endHandover)(entry)
    })
  }
}

export function watchKey(cache: Cache, read: Read): KeyWatch {
  const { state } = cache.runtime
  const { has } = read.settings
  let source: Source | undefined
  let last: QueryState | undefined

  const hasIn = (get: Reader['get']): boolean => !!has?.(read.data, get as never)
  const hasSource = (): Source => (source ??= state.reader.source(hasIn))
  const canShow = (entry = findEntry(cache, read)): boolean =>
    !!(entry?.shownSince || (has && state.reader.read(hasSource())))

  function follow({ listeners }: Entry, run: () => void): () => void {
    const unwatch = has && state.watch(hasSource(), run)
    listeners.add(run)
    return () => {
      listeners.delete(run)
      unwatch?.()
    }
  }

  function readServed(server: Reader, entry: Entry | undefined): QueryState {
    // A boundary may hydrate late, and must not see an answer that has arrived in the browser.
    if (server === state.reader || !servedAt.has(server)) servedAt.set(server, cache.changes.now)
    const wasAnswered = (entry?.shownSince ?? Infinity) <= servedAt.get(server)!
    return wasAnswered || hasIn(server.get) ? SERVED : UNSERVED
  }

  return {
    id: read.id,
    read(server) {
      const entry = findEntry(cache, read)
      if (server) return readServed(server, entry)
      const data = entry?.result
      const error = entry?.failure?.error
      const isLoading = !entry?.failure && !canShow(entry)
      const isFetching = !!entry?.request
      const isSame =
        last?.isLoading === isLoading &&
        last.isFetching === isFetching &&
        Object.is(last.data, data) &&
        Object.is(last.error, error)
      return isSame ? last! : (last = { data, error, isLoading, isFetching })
    },
    watch(onChange) {
      const entry = openEntry(cache, read)
      const unfollow = onChange && follow(entry, onChange)
      const unwatch = addWatcher(entry, !!onChange)
      return () => {
        unfollow?.()
        unwatch()
      }
    },
    suspend(shown) {
      if (shown === UNSERVED) {
        throw new TideError(
          'load-failed',
          `${show(read.name)} has nothing to show on the server, so its boundary renders in the browser. To render it there, fire it first, and give it the option has.`,
        )
      }
      if (shown !== SERVED) suspend(cache, read, { canShow, follow })
    },
    refetch() {
      const entry = openEntry(cache, read)
      entry.request?.replace()
      expire(entry)
      return fireKey(entry).promise
    },
  }
}
