import type { ReactElement, ReactNode } from 'react'
import type { AnyStateMachine, SnapshotFrom } from 'xstate'
import type { Content, ModuleName } from '../api/names'
import type { Tide } from '../api/tide'
import type { AnyTide } from '../seam'
import type { Key } from '../state/path'
import type { Target } from '../state/selectors'
import { createScoping } from './scope'
import { useScopedAction } from './useAction'
import type { UseAction } from './useAction'
import { useScopedFlow } from './useFlow'
import { useScopedQuery } from './useQuery'
import type { UseQuery, UseQueryOptions } from './useQuery'
import { useScopedValue } from './useValue'
import type { IsEqual } from './useValue'
import type { UseValue } from './valueTypes'
import { wrapComponent } from './wrap'
import type { Wrap } from './wrapTypes'

type FlowName<Actions> = string extends keyof Actions
  ? string
  : {
      [Name in ModuleName<Actions>]: Content<Actions[Name]> extends AnyStateMachine ? Name : never
    }[ModuleName<Actions>]

type FlowSnapshot<Actions, Name> = string extends keyof Actions
  ? unknown
  : SnapshotFrom<Content<Actions[Name & keyof Actions]>>

export interface UseFlow<Actions> {
  <Name extends FlowName<Actions>>(module: Name): FlowSnapshot<Actions, Name>
  <Name extends FlowName<Actions>, Value>(
    module: Name,
    selector: (snapshot: FlowSnapshot<Actions, Name>) => Value,
  ): Value
}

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
  /** A machine module's snapshot, or a part of it. Suspends while the module loads. */
  useFlow: UseFlow<Actions>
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
    useFlow: (name: string, selector?: (snapshot: never) => unknown) =>
      useScopedFlow(useScope(), name, selector),
    wrap: wrapComponent.bind(null, useScope),
  }
  // The public type only adds checks of paths, names and props to these members.
  return hooks as HooksOf<Store>
}
