import { getStateNodes } from 'xstate'
import type { AnyActor, AnyActorLogic, AnyStateMachine, AnyStateNode, StateValue } from 'xstate'
import { childrenOf } from '../../engine/lineage'
import { isMachine } from '../../engine/logic'
import { isPromiseLogic } from '../../engine/restoring'
import { isActive } from '../../engine/stopping'
import { serviceKind } from '../../seam'

// A request is a child that a reload must not start again, because starting it sends something.

/** Where a machine stands: it is the flow itself, starts whenever the flow does, or came later. */
export type Rank = 'flow' | 'early' | 'late'

/** A `stream` has no end of its own: a callback or an observable. A `reducer` only holds a value. */
export function kindOf(
  logic: AnyActorLogic,
): 'machine' | 'reducer' | 'path' | 'handler' | 'promise' | 'stream' {
  if (isMachine(logic)) return 'machine'
  if (!logic.start) return 'reducer'
  return serviceKind(logic) ?? (isPromiseLogic(logic) ? 'promise' : 'stream')
}

export function activeNodes(machine: AnyStateMachine, value: StateValue): AnyStateNode[] {
  return [...new Set(getStateNodes(machine.root, value))]
}

function initialNodes(node: AnyStateNode): AnyStateNode[] {
  const below = node.type === 'compound' ? node.initial.target : Object.values(node.states)
  return [node, ...below.flatMap(initialNodes)]
}

/** The logic of a state's invocation, by its place among them. */
export function invokedLogic(node: AnyStateNode, index: number): AnyActorLogic | undefined {
  const { src } = [node.config.invoke].flat()[index]!
  // XState's type still allows for a form with an input, which it no longer takes.
  return (typeof src === 'string' ? node.machine.implementations.actors[src] : src) as
    AnyActorLogic | undefined
}

const invokes = (node: AnyStateNode, id: string): boolean =>
  node.invoke.some((one) => one.id === id)

export function rankOfChild(machine: AnyStateMachine, rank: Rank, id: string): Rank {
  const isEarly = rank !== 'late' && initialNodes(machine.root).some((node) => invokes(node, id))
  return isEarly ? 'early' : 'late'
}

/** What any new actor of the flow would start as well is no request that a user made. */
export function isRequest(
  logic: AnyActorLogic,
  id: string,
  parent: AnyStateMachine,
  rank: Rank,
): boolean {
  const kind = kindOf(logic)
  if (kind === 'stream') return rankOfChild(parent, rank, id) === 'late'
  return (
    kind === 'handler' || (kind === 'promise' && !(rank === 'flow' && invokes(parent.root, id)))
  )
}

/** The requests that run below a machine. One that has ended runs until its parent has `heard` of it. */
export function findRequests(actor: AnyActor, heard: WeakSet<object>, rank: Rank): AnyActor[] {
  const snapshot = actor.getSnapshot()
  if (snapshot.status === 'done') return []
  return childrenOf(snapshot).flatMap((child) => {
    const { logic, id } = child
    if (!isActive(child)) return heard.has(child) ? [] : child
    if (isMachine(logic)) return findRequests(child, heard, rankOfChild(snapshot.machine, rank, id))
    return isRequest(logic, id, snapshot.machine, rank) ? child : []
  })
}

/** Whether the logic answers once, as a request to a server does. */
export const isOneShot = (logic: AnyActorLogic): boolean =>
  ['handler', 'promise'].includes(kindOf(logic))

/** Whether the machine's first states invoke such logic. A machine may invoke itself. */
export function beginsWithRequest(machine: AnyStateMachine, above: object[] = []): boolean {
  return initialNodes(machine.root).some((node) =>
    node.invoke.some((_, index) => {
      const logic = invokedLogic(node, index)
      if (!logic || above.includes(logic)) return false
      return isMachine(logic) ? beginsWithRequest(logic, [...above, logic]) : isOneShot(logic)
    }),
  )
}
