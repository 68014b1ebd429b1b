import { useMemo, useRef, useSyncExternalStore } from 'react'
import type { ArgsOf, ResultOf } from '../api/names'
import type { QueryName } from '../api/query'
import type { ArgsForEach } from '../api/unions'
import { checkOptions } from '../checks'
import { findModule, findQuery, followModule, load } from '../seam'
import type { ModuleView, QueryState, Seam } from '../seam'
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

type QueryArgs<Actions, Name> = [...ArgsOf<Actions, Name>, options?: UseQueryOptions]

export interface UseQuery<Actions> {
  <Name extends string, Given extends QueryArgs<Actions, Name> = QueryArgs<Actions, Name>>(
    name: QueryName<Actions, Name>,
    ...args: ArgsForEach<QueryArgs<Actions, Name>, Given>
  ): QueryHandle<ResultOf<Actions, Name>>
}

const IDLE: QueryState = { data: undefined, error: undefined, isLoading: false, isFetching: false }

const unwatched = (): void => {}

/** When each failure to load a module was last thrown. */
const thrownAt = new WeakMap<Error, number>()

/** A render soon after the last is React's own retry. A later one is the error boundary's reset. */
function awaitModule(seam: Seam, module: ModuleView): never {
  const { failure } = module
  const now = Date.now()
  if (!failure || now - thrownAt.get(failure)! > 350) throw load(seam, module).catch(unwatched)
  thrownAt.set(failure, now)
  throw failure
}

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
  const state = useSyncExternalStore(subscribe, read, () =>
    // Only the module knows what the server has rendered, so hydration waits for it.
    enabled && !key && !module.failure && globalThis.document
      ? awaitModule(seam, module)
      : read(server),
  ) as QueryState
  if (enabled && suspend) {
    if (key) key.suspend(state)
    else awaitModule(seam, module)
  }
  return useMemo(() => {
    const error = enabled ? module.failure : undefined
    return { ...(key ? state : { ...IDLE, error, isLoading: enabled && !error }), refetch }
  }, [key, state, refetch, enabled, module])
}
