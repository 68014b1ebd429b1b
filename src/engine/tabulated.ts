import { initialTransition, transition } from 'xstate'
import type { AnyMachineSnapshot, AnyStateMachine } from 'xstate'
import { wrapMachine } from './logic'

/**
 * A flat chart without context, guards or actions, whose steps are computed once and then looked up.
 * XState works out each step anew, at about the cost of a whole call.
 */
export function tabulated(machine: AnyStateMachine): AnyStateMachine {
  const steps: Record<string, Record<string, AnyMachineSnapshot>> = {}
  let first: AnyMachineSnapshot | undefined
  return wrapMachine(machine, {
    getInitialSnapshot: () => (first ??= initialTransition(machine)[0]),
    transition: (snapshot, event) =>
      ((steps[snapshot.value] ??= {})[event.type] ??= transition(machine, snapshot, event)[0]),
  })
}
