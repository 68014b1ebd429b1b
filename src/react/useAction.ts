import { useInsertionEffect, useMemo, useSyncExternalStore } from 'react'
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

export function useScopedAction({ seam }: Scope, name: string, key?: Key): ActionHandle {
  const [subscribe, read, actions] = useMemo(() => {
    const { statuses } = seam
    const fire = (data?: unknown): Promise<unknown> =>
      seam.fire(name, data, { key, isShown: true }).promise
    const submit = (data?: unknown): Promise<unknown> => fire(data).catch(() => {})
    const cancel = (): void => cancelCalls(seam, name, key)
    return [
      (onChange: () => void) => statuses.watch(name, key, onChange),
      () => statuses.read(name, key),
      { fire, submit: submit as ActionHandle['submit'], cancel },
    ] as const
  }, [seam, name, key])
  // A key is remembered while it is watched, and a hidden <Activity> ends all effects but this kind.
  // Before 19.2, React skips its end if the tree unmounts while suspended, and the key then stays.
  useInsertionEffect(() => subscribe(() => {}), [subscribe])
  // Statuses do not travel to the browser, so the server renders what the browser starts with.
  const status = useSyncExternalStore(subscribe, read, () => IDLE)
  return useMemo(
    () => ({ ...status, isPending: status.pending > 0, ...actions }),
    [status, actions],
  )
}
