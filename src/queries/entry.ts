import { createQueryMachine } from '../../machines/query'
import type { QueryKeyEvent, QueryKeyState } from '../../machines/query'
import { realClock, startTimer } from '../engine/clock'
import { tabulated } from '../engine/tabulated'
import { createUnspawned } from '../engine/unspawned'
import type { Call } from '../runtime/call'
import { QUERY_KEY } from '../runtime/queries'
import type { Cache, Entry } from './model'
import type { Settings } from './options'
import { takeOut } from './places'
import type { Places } from './places'

// Built now, because XState warns of a chart that is built inside another one's action.
const chart = /* @__PURE__ */ tabulated(/* @__PURE__ */ createQueryMachine())

export const ignore = (): void => {}

/** One read: a query with its data. */
export interface Read {
  name: string
  settings: Settings
  data: unknown
  key: unknown
  id: string | undefined
}

export function findEntry({ entries }: Cache, { name, id }: Read): Entry | undefined {
  return entries.get(name)?.get(id)
}

export function startChart(entry: Entry): void {
  const actor = createUnspawned(chart, entry.name, entry.cache.runtime.root)
  entry.actor = Object.assign(actor, { [QUERY_KEY]: entry })
  actor.start()
}

/** The entry of that read, which is made if there is none. It takes the read's data and settings. */
export function openEntry(cache: Cache, read: Read): Entry {
  const { name, settings, data, key, id } = read
  const known = findEntry(cache, read)
  if (known) return Object.assign(known, { settings, data })
  const entry: Entry = {
    cache,
    name,
    settings,
    data,
    key,
    id,
    actor: undefined!,
    watchers: 0,
    listeners: new Set(),
    timers: {},
    release: cache.runtime.statuses.watch(name, id, ignore),
    places: new Set(),
    streak: 0,
  }
  cache.entries.set(name, (cache.entries.get(name) ?? new Map()).set(id, entry))
  startChart(entry)
  return entry
}

export const stateOf = (entry: Entry): QueryKeyState => entry.actor.getSnapshot().value

/** Sends the key's chart an event, and tells those who follow the key. */
export function move(entry: Entry, type: QueryKeyEvent): void {
  const { emit, state } = entry.cache.runtime
  const { notifier } = state
  entry.actor.send({ type })
  emit({ type: 'query', key: entry })
  if (entry.listeners.size) notifier.batch(() => entry.listeners.forEach(notifier.schedule))
}

/** Replaces one of the key's timers. Without a time, it only stops it. */
export function setTimer(
  entry: Entry,
  timer: keyof Entry['timers'],
  ms = Infinity,
  run = ignore,
): void {
  const { timers, name, id, cache } = entry
  const { clock, stopped } = cache.runtime
  const kind = timer === 'stale' || timer === 'poll' ? timer : 'forget'
  if (!timers[timer] && ms === Infinity) return
  timers[timer]?.()
  timers[timer] =
    ms === Infinity || stopped ? undefined : startTimer(clock, ms, run, { kind, name, key: id })
}

/** A real timer stands still while the machine sleeps, so the wall clock has its say too. */
export const isFresh = (entry: Entry): boolean =>
  stateOf(entry) === 'fresh' &&
  (entry.cache.runtime.clock !== realClock || Date.now() < entry.freshUntil!)

export function expire(entry: Entry): void {
  if (stateOf(entry) === 'fresh') move(entry, 'expire')
}

/** Fires the key on the store's own account. Its failure is shown, and so no unhandled rejection. */
export function fireKey({ cache, name, data }: Entry): Call {
  return cache.runtime.fire(name, data, { isShown: true })
}

/** Makes a request for the key's watchers, unless it is fresh or has one. */
export function load(entry: Entry): void {
  const { stopped, isResetting } = entry.cache.runtime
  if (entry.request || isFresh(entry) || stopped || isResetting) return
  const call = fireKey(entry)
  // The fire has begun it.
  const request = entry.request as Entry['request']
  if (request?.call === call) request.callers.delete(call)
}

/** Makes the key stale, and runs it now if it has a request or a watcher. */
export function invalidate(entry: Entry): void {
  if (!entry.failure) entry.handover = undefined
  if (entry.request) return entry.request.replace()
  expire(entry)
  if (entry.watchers && !entry.cache.reloading) load(entry)
}

/** Whether a hook or `keepFresh` watches the key, or a render is suspended on it. */
export const isWanted = ({ watchers, suspension, handover }: Entry): boolean =>
  !!(watchers || suspension || handover)

/** Takes the key out of the places that it wrote, except those of `spared`. */
export function leavePlaces(entry: Entry, spared = new Set<Places<Entry>>()): void {
  for (const node of entry.places) if (!spared.has(node)) takeOut(node, entry)
  entry.places = spared
}
