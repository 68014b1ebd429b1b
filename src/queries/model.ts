import type { AnyActorRef } from 'xstate'
import type { Call, Outcome } from '../runtime/call'
import type { Queries, QueryKey } from '../runtime/queries'
import type { Runtime } from '../runtime/runtime'
import type { Keys } from '../state/path'
import type { Settings } from './options'
import type { Places } from './places'

// The records that the files of this folder share. They name each other, so they share a file.

/** What a store knows of its queries. The data itself is in the tree. */
export interface Cache extends Queries {
  runtime: Runtime
  /** By name, then by id. */
  entries: Map<string, Map<string | undefined, Entry>>
  watched: Set<Entry>
  /** Those that owe another request. */
  owing: Set<Entry>
  /** Where each key's answer goes. */
  written: Places<Entry>
  changes: ChangeLog
  /** How many keys have renders suspended on them. */
  suspensions: number
  /** The keys whose failure is on its way to an error boundary. */
  thrown: Set<Entry>
  /** After a reset, resolves when the keys that are still watched have begun to load. */
  reloading?: Promise<void>
  /** Stops listening to the page, which is done while any key is watched. */
  leavePage?: () => void
}

/** One key of one query. */
export interface Entry extends QueryKey {
  cache: Cache
  settings: Settings
  /** What the next request is fired with. */
  data: unknown
  actor: AnyActorRef
  watchers: number
  listeners: Set<() => void>
  timers: Partial<Record<'stale' | 'keep' | 'poll' | 'handover', () => void>>
  /** Lets `status` forget the key. */
  release(): void
  request?: Request
  result?: unknown
  /** Why the last request failed. Boxed, because anything can be thrown. */
  failure?: { error: unknown }
  /** The log's time when an answer first left something to show. */
  shownSince?: number
  /** When its answer stops being fresh, by the wall clock. */
  freshUntil?: number
  /** Its nodes in `Cache.written`. */
  places: Set<Places<Entry>>
  /** The `rollback` calls that held an answer back. The key runs again when they have ended. */
  awaited?: Set<Call>
  /** How many answers in a row have met only changes that no `rollback` call made. */
  streak: number
  /** Set for the rest of the tick in which a request began and ended at once. */
  hasJustRun?: boolean
  /** Set while a poll is due that a hidden page has put off. */
  isPollDue?: boolean
  /** Resolves when the renders that are suspended on the key can go on. */
  suspension?: Promise<void>
  /** Set while their outcome is kept for them: `thrown` once a failure has been handed to React. */
  handover?: 'kept' | 'thrown'
  /** Set from a reset until an answer has landed. */
  reload?: Reload
}

/** The loading of a key that a reset has left watched. */
export interface Reload {
  /** Whether it has made a request since the last reset. */
  hasRun?: boolean
  /** Whether that request had failed when the next reset came. */
  hasFailed?: boolean
  /** How its handler has ended, for the few microtasks in which a reset counts as the consequence. */
  ending?: Outcome
  /** How much speaks for its requests leading to resets. */
  blame: number
  /** How often it has been stopped for that. */
  stops: number
  /** Set once it loads no more: what it failed with. */
  failure?: Entry['failure']
}

/** Which queries a write counts as belonging to. */
export interface Origin {
  entries: Entry[]
  /** The answer that is on its way, if the write is part of one. */
  answer?: Answer
  /** Set for a `forget`: the places that it has changed. */
  emptied?: Keys[]
}

/** A call, with the queries that it works for. A WeakMap of calls would slow each collection. */
export interface OwnedCall extends Call {
  origin?: Origin
  parent?: OwnedCall
}

/** A key's running call, with all who wait for it. */
export interface Request extends Origin {
  call: Call
  /** The fires that wait, the first one too unless its caller has gone. */
  callers: Set<Call>
  /** It follows an answer that was held back, and runs whether or not anyone waits. */
  isOwed?: boolean
  /** Whether a write of its call, made now, is a middleware's. */
  isMiddlewareWriting?: boolean
  /** Gives up the running attempt for a new one. */
  replace(): void
  /** Ends the attempt's timer and its claim on the log of changes. */
  leave(): void
}

/** What one attempt of a request has written so far, and what that met. */
export interface Answer {
  entry: Entry
  /** The log's time at its beginning. */
  began: number
  places: Set<Places<Entry>>
  /** Set if it met a change that calls for another request: the `rollback` calls among those. */
  met?: Set<Call>
  /** It landed over changes, so as not to starve. */
  isForced?: boolean
  /** Whether any of its writes was held back whole, and whether any was not. */
  wasKeptOut?: boolean
  hasLanded?: boolean
}

/** One place that a write changed. */
export interface Change {
  keys: Keys
  /** It overlaps each request that began by this time. `Infinity` while its `rollback` call is open. */
  until: number
  by: Call | undefined
  isRollback: boolean
  origin: Origin | undefined
}

/** The changes that a request, now or later, can overlap. */
export interface ChangeLog {
  /** Rises as each request begins. */
  now: number
  running: Set<Answer>
  record(keys: Keys, by: Call | undefined, isRollback: boolean, origin: Origin | undefined): void
  /** Those at, above and below the place that overlap a request that began then. */
  since(began: number, keys: Keys): Change[]
  isOpen(call: Call): boolean
  /** Takes a call's end. Returns the changes where the server's value is unknown, and now can be asked for. */
  close(call: Call): Change[]
  /** Drops what no running request overlaps. */
  prune(): void
}
