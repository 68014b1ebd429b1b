import * as access from '../queries/access'
import type { QueryKey } from '../runtime/queries'
import { runtimeBehind } from './store'
import type { Seam } from './store'

export type { KeyWatch, QueryState } from '../queries/access'
export type { QueryKey } from '../runtime/queries'

/** Every remembered key of every query, oldest first. */
export function queryKeys(seam: Seam): QueryKey[] {
  return runtimeBehind(seam).queries?.keys() ?? []
}

/** That key of a query, or `undefined` while its module is not loaded. It begins nothing. */
export function openKey(seam: Seam, name: string, data: unknown): access.KeyWatch | undefined {
  const runtime = runtimeBehind(seam)
  return access.findQuery(runtime, name, 'useQuery')?.(runtime, name, data)
}

/** Loads the module of `name`, and calls `run` at each change of it until that is ended. */
export const followModule = access.followModule as (
  seam: Seam,
  name: string,
  run: () => void,
) => () => void
