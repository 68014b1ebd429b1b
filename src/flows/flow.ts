import type { AnyStateMachine } from 'xstate'
import { BUILD } from '../api/flow'
import type { Flow } from '../api/flow'
import type { Tide } from '../api/tide'
import { check } from '../checks'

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
