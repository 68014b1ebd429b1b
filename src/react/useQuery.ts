import { useMemo, useRef, useSyncExternalStore } from 'react'
import type { ArgsOf, ResultOf } from '../api/names'
import type { QueryName } from '../api/query'
import { checkOptions } from '../checks'
import { findModule, findQuery, followModule, load } from '../seam'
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

const IDLE: QueryState = { data: undefined, error: undefined, isLoading: false, isFetching: false }

const unwatched = (): void => {}

export function useScopedQuery(
  { seam, server }: Scope,
  name: string,
  data: unknown,
  options: UseQueryOptions = {},
): QueryHandle {
  checkOptions('useQuery', options, ['enabled', 'suspend'])
  const { enabled = true, suspend } = options
  const open = findQuery(seam, name, 'useQuery')
  const opened = enabled ? open?.(data) : undefined
  const latest = useRef(data)
  latest.current = data

  const source = useMemo(() => {
    const module = findModule(seam, name.split('.')[0]!)
    return {
      key: opened,
      module,
      subscribe: (onChange: () => void) =>
        opened?.watch(onChange) ?? (enabled ? followModule(seam, name, onChange) : unwatched),
      // Without a key, whatever changes as the module loads.
      read: (tree?: Scope['server']) => opened?.read(tree) ?? module.content ?? module.failure,
      refetch: () =>
        findQuery(seam, name, 'useQuery')?.(latest.current).refetch() ??
        seam.fire(name, latest.current, { isShown: true }).promise,
    }
    // eslint-disable-next-line react-hooks/exhaustive-deps -- a key is compared by value
  }, [seam, name, enabled, !opened, opened?.id])

  const { key, module, subscribe, read, refetch } = source
  const state = useSyncExternalStore(subscribe, read, () => read(server)) as QueryState
  if (enabled && suspend) {
    if (key) key.suspend(state)
    else throw module.failure ?? load(seam, module).catch(unwatched)
  }
  return useMemo(() => {
    const error = enabled ? module.failure : undefined
    return { ...(key ? state : { ...IDLE, error, isLoading: enabled && !error }), refetch }
  }, [key, state, refetch, enabled, module])
}
