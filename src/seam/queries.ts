import type { AnyActorRef } from 'xstate'
import * as access from '../queries/access'
import { QUERY_KEY } from '../runtime/queries'
import type { QueryKey } from '../runtime/queries'
import { runtimeBehind } from './store'
import type { Seam } from './store'

export type { KeyWatch, QueryState } from '../queries/access'
export type { QueryKey } from '../runtime/queries'

/** Every remembered key of every query, oldest first. */
export function queryKeys(seam: Seam): QueryKey[] {
  return runtimeBehind(seam).queries?.keys() ?? []
}

/** The key whose chart the actor runs, if it runs one. */
export function queryKeyOf(actor: AnyActorRef): QueryKey | undefined {
  return (actor as { [QUERY_KEY]?: QueryKey })[QUERY_KEY]
}

/** What opens a key of that query, or `undefined` while its module is not loaded. */
export const findQuery = access.findQuery as (
  seam: Seam,
  name: string,
  place: string,
) => ((data: unknown) => access.KeyWatch) | undefined

/** Loads the module of `name`, and calls `run` at each change of it until that is ended. */
export const followModule = access.followModule as (
  seam: Seam,
  name: string,
  run: () => void,
) => () => void
