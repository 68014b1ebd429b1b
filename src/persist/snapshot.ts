import { getStateNodes } from 'xstate'
import type {
  AnyActor,
  AnyMachineSnapshot,
  AnyStateMachine,
  AnyStateNode,
  StateValue,
} from 'xstate'
import { childrenOf } from '../engine/lineage'
import { isMachine } from '../engine/logic'
import { isActive } from '../engine/stopping'
import { show } from '../errors'
import { serviceKind } from '../seam'

/** A machine at rest. It is the library's own form, so that it outlasts releases of XState. */
export interface FlowSnapshot {
  value: StateValue
  context: unknown
  output?: unknown
  /** The ids of the states that each history state remembers. */
  history: Record<string, string[]>
  /** The running children by id. Those that are machines have a snapshot. */
  children: Record<string, { src: string; systemId?: string; snapshot?: FlowSnapshot }>
  /** The ids of the invocations of the present states that have ended. */
  ended: string[]
}

export function activeNodes(machine: AnyStateMachine, value: StateValue): AnyStateNode[] {
  return [...new Set(getStateNodes(machine.root, value))]
}

/**
 * Whether this logic may be started again on a reload. What the module's root invokes starts with
 * any new actor too, so it is no request that a user made.
 */
export function isListener(logic: object, isOnRoot: boolean): boolean {
  const service = serviceKind(logic)
  return service ? service === 'path' : isOnRoot
}

/**
 * The actor's snapshot, or `undefined` while a request runs. A child that has ended counts as running
 * until it is in `heard`: its outcome may still be waiting in its parent's mailbox.
 */
export function capture(
  actor: AnyActor,
  heard: WeakSet<object>,
  isModule = true,
): FlowSnapshot | undefined {
  const snapshot: AnyMachineSnapshot = actor.getSnapshot()
  const { machine, status, value, context, output, historyValue } = snapshot
  if (status !== 'active' && status !== 'done') return undefined
  const onRoot = isModule ? machine.root.invoke.map(({ id }: { id: string }) => id) : []
  const children: [string, FlowSnapshot['children'][string]][] = []

  for (const child of status === 'done' ? [] : childrenOf(snapshot)) {
    const { id, src, systemId, logic } = child
    if (!isActive(child)) {
      if (heard.has(child)) continue
      return undefined
    }
    const inner = isMachine(logic) ? capture(child, heard, false) : undefined
    if (isMachine(logic) ? !inner : !isListener(logic, onRoot.includes(id))) return undefined
    if (typeof src !== 'string') {
      throw new Error(`its child ${show(id)} has no name. Spawn it by its name in setup.`)
    }
    children.push([id, { src, ...(systemId && { systemId }), ...(inner && { snapshot: inner }) }])
  }

  const history = Object.entries<AnyStateNode[]>(historyValue)
  return {
    value,
    context,
    ...(output !== undefined && { output }),
    history: Object.fromEntries(history.map(([id, nodes]) => [id, nodes.map((node) => node.id)])),
    children: Object.fromEntries(children),
    ended: activeNodes(machine, value)
      .flatMap((node) => node.invoke.map(({ id }) => id))
      .filter((id) => !children.some(([running]) => running === id)),
  }
}
