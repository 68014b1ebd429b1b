import type { AnyActorLogic, AnyMachineSnapshot, AnyStateMachine, AnyStateNode } from 'xstate'
import { isObject } from '../../checks'
import { isBuiltIn, isMachine } from '../../engine/logic'
import { reserveId } from '../../engine/restoring'
import { show } from '../../errors'
import { orNothing } from './asking'
import { withoutMarkers } from './references'
import { activeNodes, invokedLogic, isRequest, rankOfChild } from './requests'
import type { Rank } from './requests'
import type { FlowSnapshot, SavedChild } from './snapshot'

/** A saved snapshot that is known to fit its machine. */
export interface Plan {
  saved: FlowSnapshot
  rank: Rank
  /** Without its context and children. */
  resolved: AnyMachineSnapshot
  /** The present states, or none if the machine has ended. */
  nodes: AnyStateNode[]
  children: ChildPlan[]
}

export interface ChildPlan extends SavedChild {
  id: string
  keepsId: boolean
  logic: AnyActorLogic
  /** As the invocation gives it: a value or a function. */
  input?: unknown
  /** A machine without one is new in this release, and starts as any other does. */
  plan?: Plan
}

export const newRequest = (src: unknown): Error =>
  new Error(`its state now starts the request ${show(src)}`)

function planChildren(
  machine: AnyStateMachine,
  nodes: AnyStateNode[],
  saved: FlowSnapshot,
  rank: Rank,
): ChildPlan[] {
  const left = new Map(Object.entries(saved.children))
  const plans: ChildPlan[] = []

  function add(id: string, logic: unknown, child: SavedChild & { input?: unknown }): void {
    const { snapshot, state, start, status } = left.get(id) ?? {}
    left.delete(id)
    try {
      if (!isObject(logic)) throw new Error(`it has no actor ${show(child.src)}`)
      const known = logic as AnyActorLogic
      if (status ? isMachine(known) && !snapshot : isRequest(known, id, machine, rank)) {
        throw newRequest(child.src)
      }
      const inner =
        isMachine(known) && snapshot
          ? plan(known, snapshot, rankOfChild(machine, rank, id), status)
          : undefined
      plans.push({
        ...child,
        id,
        keepsId: reserveId(id),
        logic: known,
        state: isMachine(known) ? undefined : state,
        start,
        status,
        plan: inner,
      })
    } catch (error) {
      // The machine can do without a child that has ended.
      if (!status) throw error
    }
  }

  for (const node of nodes) {
    node.invoke.forEach(({ id, src, systemId, input, onSnapshot }, index) => {
      const child = { src: `${src}`, systemId, input, syncSnapshot: !!onSnapshot }
      if (!saved.ended.includes(id)) add(id, invokedLogic(node, index), child)
      else if (left.get(id)) add(id, invokedLogic(node, index), { src: child.src })
    })
  }
  // The rest were spawned, or invoked by a state that no longer does.
  for (const [id, child] of left) {
    if (child && !isBuiltIn(child.src) && (nodes.length || child.status)) {
      add(id, machine.implementations.actors[child.src], child)
    }
  }
  return plans
}

/** XState takes what follows a dot for a path, though an id of the app's own may have one. */
const escapeDots = (id: string): string => id.replaceAll('.', '\\.')

/** Without a memory that fits, a history state leads to its default. */
function findHistory(
  machine: AnyStateMachine,
  saved: FlowSnapshot,
): Record<string, AnyStateNode[]> {
  const found = Object.entries(saved.history).map(([id, states]) => [
    id,
    orNothing(() => states.map((state) => machine.getStateNodeById(escapeDots(state)))),
  ])
  return Object.fromEntries(found.filter(([, nodes]) => nodes))
}

/** Throws if the snapshot does not fit the machine, or has another shape. It starts nothing. */
export function plan(
  machine: AnyStateMachine,
  saved: FlowSnapshot,
  rank: Rank = 'flow',
  status?: SavedChild['status'],
): Plan {
  const historyValue = findHistory(machine, saved)
  const output = withoutMarkers(saved.output)
  const resolved = machine.resolveState({
    value: saved.value,
    context: {},
    historyValue,
    output,
    status,
  })
  const nodes = resolved.status === 'active' ? activeNodes(machine, resolved.value) : []
  return { saved, rank, resolved, nodes, children: planChildren(machine, nodes, saved, rank) }
}
