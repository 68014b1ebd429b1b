import { useMemo, useSyncExternalStore } from 'react'
import type { ArgsOf, ResultOf } from '../api/names'
import type { QueryName } from '../api/query'
import { checkOptions } from '../checks'
import { findModule, followModule, load, openKey } from '../seam'
import type { QueryState } from '../seam'
import type { Scope } from './scope'

export interface UseQueryOptions {
  /**
   * While false, the hook watches and loads nothing.
   * @default true
   */
  enabled?: boolean
  /**
   * Suspends while there is nothing to show, and throws a failure to the error boundary.
   * @default false
   */
  suspend?: boolean
}

/** How a query's key is going, with a stable function that loads it again. */
export interface QueryHandle<Result = unknown> extends QueryState<Result> {
  refetch: () => Promise<Result>
}

export interface UseQuery<Actions> {
  <Name extends string>(
    name: QueryName<Actions, Name>,
    ...args: [...ArgsOf<Actions, Name>, options?: UseQueryOptions]
  ): QueryHandle<ResultOf<Actions, Name>>
}

export function useScopedQuery(
  { seam, server }: Scope,
  name: string,
  data: unknown,
  options: UseQueryOptions = {},
): QueryHandle {
  checkOptions('useQuery', options, ['enabled', 'suspend'])
  const { enabled = true, suspend } = options
  const key = enabled ? openKey(seam, name, data) : undefined
  const source = useMemo(() => {
    const module = findModule(seam, name.split('.')[0]!)
    return {
      subscribe: (onChange: () => void) =>
        key ? key.watch(onChange) : enabled ? followModule(seam, name, onChange) : () => {},
      read: () => key?.read() ?? module.content ?? module.failure,
      readServer: () => key?.read(server),
      refetch: () => key?.refetch() ?? seam.fire(name, data, { isShown: true }).promise,
      module,
    }
    // eslint-disable-next-line react-hooks/exhaustive-deps -- a key is compared by value
  }, [seam, server, name, enabled, !key, key?.id])
  const state = useSyncExternalStore(source.subscribe, source.read, source.readServer)
  if (enabled && suspend) {
    if (!key) throw load(seam, source.module)
    key.suspend()
  }
  return useMemo(() => ({ ...(state as QueryState), refetch: source.refetch }), [state, source])
}
