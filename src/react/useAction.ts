import * as React from 'react'
import type { ArgsOf, CheckedName, ResultOf } from '../api/names'
import type { ActionStatus } from '../api/status'
import type { ArgsForEach, IsUnion } from '../api/unions'
import { cancelCalls, IDLE } from '../seam'
import type { Key } from '../state/path'
import type { Scope } from './scope'

/** The second signature fits React's `action` prop. Calls use the first, and inference the last. */
type Submit<Args extends unknown[], Result> = {
  (...args: Args): Promise<Result | undefined>
  (...args: Args): Promise<void>
  (...args: Args): Promise<Result | undefined>
}

/** An action's status, with stable functions that fire and cancel it. */
export interface ActionHandle<
  Args extends unknown[] = [data?: unknown],
  Result = unknown,
> extends ActionStatus<Result> {
  /** Whether any call is unfinished. */
  isPending: boolean
  fire: (...args: Args) => Promise<Result>
  /**
   * As `fire`, but resolves to `undefined` for a failure or a cancellation. For `<form action>`,
   * `useActionState` and transitions, where a rejection takes down the screen.
   */
  submit: Submit<Args, Result>
  cancel: () => void
}

type FireEach<Args extends unknown[], Result> = <Given extends Args>(
  ...args: ArgsForEach<Args, Given>
) => Promise<Result>

/** For a union of names, the data must serve each of them. */
type HandleOf<Args extends unknown[], Result> =
  true extends IsUnion<Args>
    ? Omit<ActionHandle<Args, Result>, 'fire' | 'submit'> & {
        fire: FireEach<Args, Result>
        submit: FireEach<Args, Result | undefined> & FireEach<Args, void>
      }
    : ActionHandle<Args, Result>

export interface UseAction<Actions> {
  <Name extends string>(
    name: CheckedName<Actions, Name>,
    key?: Key,
  ): HandleOf<ArgsOf<Actions, Name>, ResultOf<Actions, Name>>
}

// Statuses do not travel to the browser, so the server renders what the browser starts with.
const readServer = (): ActionStatus => IDLE

export function useScopedAction({ seam }: Scope, name: string, key?: Key): ActionHandle {
  const { subscribe, read, actions } = React.useMemo(() => {
    const { statuses } = seam
    const fire = (data?: unknown): Promise<unknown> =>
      seam.fire(name, data, { key, isShown: true }).promise
    const submit = (data?: unknown): Promise<unknown> => fire(data).catch(() => {})
    return {
      subscribe: (onChange: () => void) => statuses.watch(name, key, onChange),
      read: () => statuses.read(name, key),
      actions: {
        fire,
        submit: submit as ActionHandle['submit'],
        cancel: () => cancelCalls(seam, name, key),
      },
    }
  }, [seam, name, key])
  // A key is remembered while it is watched, and a hidden <Activity> ends all effects but this kind.
  // A React without <Activity> can fail to end this kind, in a tree that unmounts while suspended.
  React.useInsertionEffect(
    () => ('Activity' in React ? subscribe(() => {}) : undefined),
    [subscribe],
  )
  const status = React.useSyncExternalStore(subscribe, read, readServer)
  return React.useMemo(
    () => ({ ...status, isPending: status.pending > 0, ...actions }),
    [status, actions],
  )
}
