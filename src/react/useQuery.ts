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
  const find = (): ReturnType<typeof findQuery> => findQuery(seam, name, 'useQuery')
  const open = find()
  const opened = enabled ? open?.(data) : undefined
  const latest = useRef(data)
  latest.current = data

  const module = findModule(seam, name.split('.')[0]!)
  const [key, subscribe, read, refetch] = useMemo(
    () =>
      [
        opened,
        (onChange: () => void) =>
          opened?.watch(onChange) ?? (enabled ? followModule(seam, name, onChange) : unwatched),
        // Without a key, whatever changes as the module loads.
        (tree?: Scope['server']) => opened?.read(tree) ?? module.content ?? module.failure,
        () =>
          find()?.(latest.current).refetch() ??
          seam.fire(name, latest.current, { isShown: true }).promise,
      ] as const,
    // eslint-disable-next-line react-hooks/exhaustive-deps -- a key is compared by value
    [seam, name, enabled, !opened, opened?.id],
  )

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
    if (key) return { ...state, refetch }
    const error = enabled ? module.failure : undefined
    return { data: undefined, error, isLoading: enabled && !error, isFetching: false, refetch }
  }, [key, state, refetch, enabled, module])
}
