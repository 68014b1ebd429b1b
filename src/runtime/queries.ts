import type { AnyActorRef } from 'xstate'
import type { Edit } from '../state/entries'
import type { Key, Keys } from '../state/path'
import type { WriteKind } from '../state/state'
import type { Attempt } from './call'

/** One remembered key of a query. */
export interface QueryKey {
  readonly name: string
  /** As the query's `key` gave it. */
  readonly key: unknown
  /** The key as text, which is what its calls have as their `key`. */
  readonly id: string | undefined
  /** How many hooks and `keepFresh` watch it. */
  readonly watchers: number
  /** Runs the chart in `machines/query.ts`. */
  readonly actor: AnyActorRef
}

/** Where the actor of a key's chart keeps the key. */
export const QUERY_KEY = Symbol.for('tide-machine.queryKey')

/** The keys of a store's queries. A store has this from its first query on. */
export interface Queries {
  keys(): QueryKey[]
  /** The key that statuses know a call of that action by. */
  statusKey(name: string, key: unknown): Key | undefined
  invalidate(name?: string, key?: unknown): void
  /** Takes each write of a handler, and holds a query's answer back at local changes. */
  write(edit: Edit, kind: WriteKind, author: Attempt): void
}

export type QueryEvent<AnyCall> =
  /** A key is new, has entered another state, or has gained or lost a watcher. */
  | { type: 'query'; key: QueryKey }
  /**
   * The answer of `call` has met a local change at `path`, which keeps its value. `by` made the
   * change, and is missing for a write outside any call.
   */
  | { type: 'heldBack'; call: AnyCall; path: Keys; by: AnyCall | undefined }

/** A key of `status` or `cancel`, as the calls of that action have it. */
export function statusKey(
  { queries }: { queries?: Queries },
  name: string,
  key: unknown,
): Key | undefined {
  return queries ? queries.statusKey(name, key) : (key as Key | undefined)
}
