import type { AnyStateMachine } from 'xstate'
import { check } from '../errors'
import type { Tide } from './tide'

export const BUILD = Symbol.for('tide-machine.flow')

/** A machine that is built for each store. Made by `flow`. */
export interface Flow<Machine> {
  readonly [BUILD]: (tide: never) => Machine
}

/**
 * A module whose machine is built for each store, so that its guards and actions can use the store.
 *
 * @example
 * export default flow((tide: Tide<State>) =>
 *   createMachine({ on: { pay: { guard: () => tide.get('cart').size > 0, actions: 'charge' } } }),
 * )
 */
export function flow<Machine extends AnyStateMachine, Store = Tide>(
  build: (tide: Store) => Machine,
): Flow<Machine> {
  check(typeof build === 'function', 'The argument of flow', build, 'a function')
  return { [BUILD]: build }
}
