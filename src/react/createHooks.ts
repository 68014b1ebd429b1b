import type { ReactElement, ReactNode } from 'react'
import type { Tide } from '../api/tide'
import type { AnyTide } from '../seam'
import type { Key } from '../state/path'
import type { Target } from '../state/selectors'
import type { UseFlow, UseFlowKeys } from './flowTypes'
import { createScoping } from './scope'
import { useScopedAction } from './useAction'
import type { UseAction } from './useAction'
import { useScopedFlow, useScopedFlowKeys } from './useFlow'
import { useScopedQuery } from './useQuery'
import type { UseQuery, UseQueryOptions } from './useQuery'
import { useScopedValue } from './useValue'
import type { IsEqual } from './useValue'
import type { UseValue } from './valueTypes'
import { wrapComponent } from './wrap'
import type { Wrap } from './wrapTypes'

/** What `createHooks` returns. */
export interface Hooks<State, Actions> {
  /** Supplies or overrides the store. The state at its first render is the server snapshot. */
  TideProvider: (props: { tide: Tide<State, Actions>; children?: ReactNode }) => ReactElement
  /** The store. Causes no renders. */
  useTide: () => Tide<State, Actions>
  /** The value of a path or selector. Renders only when it changes; neither needs a memo. */
  useValue: UseValue<State>
  /** An action's status, with stable `fire` and `cancel`. */
  useAction: UseAction<Actions>
  /** Watches a query's key, and loads it unless it is fresh. */
  useQuery: UseQuery<Actions>
  /** The snapshot of a flow or of one instance, or a part of it. Suspends while the module loads. */
  useFlow: UseFlow<Actions>
  /** The keys of a keyed flow's instances, oldest first. Suspends while the module loads. */
  useFlowKeys: UseFlowKeys<Actions>
  /** A memoised component whose props are bound to paths. It gets the store as `tide`. */
  wrap: Wrap<State>
}

type HooksOf<Store> = Store extends Tide<infer State, infer Actions> ? Hooks<State, Actions> : never

/**
 * Returns the hooks for one store. Without an argument, the store comes from a `TideProvider`.
 *
 * @example
 * export const { useValue, useAction, wrap } = createHooks(tide)
 */
export function createHooks<Store extends AnyTide = Tide>(tide?: Store): HooksOf<Store> {
  const { TideProvider, useScope } = createScoping(tide)
  const hooks: Record<keyof Hooks<unknown, unknown>, unknown> = {
    TideProvider,
    useTide: () => useScope().seam.tide,
    useValue: (target: Target, isEqual?: IsEqual) => useScopedValue(useScope(), target, isEqual),
    useAction: (name: string, key?: Key) => useScopedAction(useScope(), name, key),
    useQuery: (name: string, data?: unknown, options?: UseQueryOptions) =>
      useScopedQuery(useScope(), name, data, options),
    useFlow: (target: string | [string, Key], selector?: (snapshot: never) => unknown) =>
      useScopedFlow(useScope(), target, selector),
    useFlowKeys: (name: string) => useScopedFlowKeys(useScope(), name),
    wrap: wrapComponent.bind(null, useScope),
  }
  // The public type only adds checks of paths, names and props to these members.
  return hooks as HooksOf<Store>
}
