import type { AnyActorLogic, AnyMachineSnapshot, AnyStateMachine, AnyStateNode } from 'xstate'
import { isBuiltIn, isMachine } from '../../engine/logic'
import { reserveId } from '../../engine/restoring'
import { show } from '../../errors'
import { withoutMarkers } from './references'
import { activeNodes, invokedLogic, isRequest, rankOfChild } from './requests'
import type { Rank } from './requests'
import type { FlowSnapshot, SavedChild } from './snapshot'

/** A saved snapshot that is known to fit its machine. */
export interface Plan {
  saved: FlowSnapshot
  /** Without its context and children. */
  resolved: AnyMachineSnapshot
  /** The present states, or none if the machine has finished. */
  nodes: AnyStateNode[]
  children: ChildPlan[]
}

export interface ChildPlan extends SavedChild {
  id: string
  keepsId: boolean
  logic: AnyActorLogic
  /** As the invocation gives it: a value or a function. */
  input?: unknown
  plan?: Plan
}

function planChildren(
  machine: AnyStateMachine,
  nodes: AnyStateNode[],
  saved: FlowSnapshot,
  rank: Rank,
): ChildPlan[] {
  const left = new Map(Object.entries(saved.children))
  const plans: ChildPlan[] = []

  function add(id: string, logic: unknown, child: SavedChild & { input?: unknown }): void {
    const { snapshot, state, start } = left.get(id) ?? {}
    left.delete(id)
    if (typeof logic !== 'object' || !logic) throw new Error(`it has no actor ${show(child.src)}`)
    const known = logic as AnyActorLogic
    if (isMachine(known) ? !snapshot : isRequest(known, id, machine, rank)) {
      throw new Error(`its state now starts the request ${show(child.src)}`)
    }
    const inner = isMachine(known) && plan(known, snapshot!, rankOfChild(machine, rank, id))
    plans.push({
      ...child,
      id,
      keepsId: reserveId(id),
      logic: known,
      state,
      start,
      plan: inner || undefined,
    })
  }

  for (const node of nodes) {
    node.invoke.forEach(({ id, src, systemId, input, onSnapshot }, index) => {
      if (saved.ended.includes(id)) return
      const child = { src: `${src}`, systemId, input, syncSnapshot: !!onSnapshot }
      add(id, invokedLogic(node, index), child)
    })
  }
  // The rest were spawned, or invoked by a state that no longer does.
  for (const [id, child] of left) {
    if (child && !isBuiltIn(child.src)) add(id, machine.implementations.actors[child.src], child)
  }
  return plans
}

function findHistory(
  machine: AnyStateMachine,
  saved: FlowSnapshot,
): Record<string, AnyStateNode[]> {
  const found = Object.entries(saved.history).flatMap(([id, states]) => {
    try {
      return [[id, states.map((state) => machine.getStateNodeById(state))] as const]
    } catch {
      // Without a memory, a history state leads to its default.
      return []
    }
  })
  return Object.fromEntries(found)
}

/** Throws if the snapshot does not fit the machine, or has another shape. It starts nothing. */
export function plan(machine: AnyStateMachine, saved: FlowSnapshot, rank: Rank = 'flow'): Plan {
  const historyValue = findHistory(machine, saved)
  const output = withoutMarkers(saved.output)
  const resolved = machine.resolveState({ value: saved.value, context: {}, historyValue, output })
  const nodes = resolved.status === 'done' ? [] : activeNodes(machine, resolved.value)
  const children = nodes.length ? planChildren(machine, nodes, saved, rank) : []
  return { saved, resolved, nodes, children }
}
