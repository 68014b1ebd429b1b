import type { AnyStateMachine, AnyStateNode, StateValue } from 'xstate'
import { instancesOf } from '../../seam'
import type { ModuleView } from '../../seam'

/** How the instances of a keyed flow are spread. */
export interface Census {
  /** An instance counts in each of its active states, and in their parents. */
  counts: Map<AnyStateNode, number>
  /** These are in no state. */
  crashed: number
}

export function takeCensus(module: ModuleView, machine: AnyStateMachine): Census {
  const counts = new Map<AnyStateNode, number>()
  let crashed = 0

  function count(parent: AnyStateNode, value: StateValue | undefined = {}): void {
    for (const key of typeof value === 'string' ? [value] : Object.keys(value)) {
      const state = parent.states[key]
      if (!state) continue
      counts.set(state, (counts.get(state) ?? 0) + 1)
      if (typeof value !== 'string') count(state, value[key])
    }
  }

  for (const { actor } of instancesOf(module).values()) {
    const snapshot = actor?.getSnapshot()
    if (snapshot?.status === 'error') crashed++
    else count(machine.root, snapshot?.value)
  }
  return { counts, crashed }
}
