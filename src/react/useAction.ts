import { useMemo, useSyncExternalStore } from 'react'
import type { ArgsOf, CheckedName, ResultOf } from '../api/names'
import type { ActionStatus } from '../api/status'
import { cancelCalls, IDLE } from '../seam'
import type { Key } from '../state/path'
import type { Scope } from './scope'

/** An action's status, with stable functions that fire and cancel it. */
export interface ActionHandle<
  Args extends unknown[] = [data?: unknown],
  Result = unknown,
> extends ActionStatus<Result> {
  fire: (...args: Args) => Promise<Result>
  cancel: () => void
}

export interface UseAction<Actions> {
  <Name extends string>(
    name: CheckedName<Actions, Name>,
    key?: Key,
  ): ActionHandle<ArgsOf<Actions, Name>, ResultOf<Actions, Name>>
}

// Statuses do not travel to the browser, so the server renders what the browser starts with.
const readServer = (): ActionStatus => IDLE

export function useScopedAction({ seam }: Scope, name: string, key?: Key): ActionHandle {
  const { subscribe, read, fire, cancel } = useMemo(() => {
    const { statuses } = seam
    return {
      subscribe: (onChange: () => void) => statuses.watch(name, key, onChange),
      read: () => statuses.read(name, key),
      fire: (data?: unknown) => seam.fire(name, data, { key, isShown: true }).promise,
      cancel: () => cancelCalls(seam, name, key),
    }
  }, [seam, name, key])
  const status = useSyncExternalStore(subscribe, read, readServer)
  return useMemo(() => ({ ...status, fire, cancel }), [status, fire, cancel])
}
