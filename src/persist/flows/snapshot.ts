import type { AnyActor, AnyMachineSnapshot, AnyStateNode, StateValue } from 'xstate'
import { childrenOf } from '../../engine/lineage'
import { syncsSnapshots } from '../../engine/restoring'
import { isActive } from '../../engine/stopping'
import { show } from '../../errors'
import { flowOf } from '../../seam'
import { removedDefaults } from './defaults'
import type { Observer } from './observer'
import { activeNodes, kindOf } from './requests'

export interface SavedChild {
  src: string
  systemId?: string
  syncSnapshot?: boolean
  /** A machine's. */
  snapshot?: FlowSnapshot
  /** A reducer's, as its logic persists it. */
  state?: unknown
  /** The input of a child that starts again, if it came from an event. */
  start?: { input: unknown }
}

/** A machine at rest. It is the library's own form, so that it outlasts releases of XState. */
export interface FlowSnapshot {
  value: StateValue
  context: unknown
  output?: unknown
  /** The ids of the states that each history state remembers. */
  history: Record<string, string[]>
  /** The running children by id, and the spawned machines that have finished. */
  children: Record<string, SavedChild | undefined>
  /** The ids of the invocations of the present states that have ended. */
  ended: string[]
  /** By event type, each `after` of the present states: its delay, or null if it has gone off. */
  timers?: Record<string, number | null>
  /** The paths of the defaults that the context no longer has. */
  removed?: string[][]
}

/** The parts of snapshots without which a flow can still resume. */
export const dispensable = new WeakSet<object>()

const starts = new WeakMap<AnyActor, SavedChild['start']>()

/** Any other input is asked for again after a reload, and may be a secret that must not be saved. */
function startOf(child: AnyActor, parent: AnyActor, input: unknown): SavedChild['start'] {
  if (typeof input !== 'function' || starts.has(child)) return starts.get(child)
  let readsEvent = false
  // The flow's own input is there again, in the event of its start.
  const get = (_: object, field: unknown): void =>
    void (readsEvent ||= field !== 'input' || !flowOf(parent))
  try {
    input({ context: parent.getSnapshot().context, event: new Proxy({}, { get }), self: parent })
  } catch {
    // It has not found what it looked for in the event.
  }
  const start = readsEvent ? { input: child.getSnapshot().input } : undefined
  if (start) dispensable.add(start)
  starts.set(child, start)
  return start
}

/** The snapshot of a machine below which no request runs. */
export function capture(actor: AnyActor, observer: Observer): FlowSnapshot {
  const snapshot: AnyMachineSnapshot = actor.getSnapshot()
  const { machine, status, value, context, output, historyValue } = snapshot
  const nodes = activeNodes(machine, value)
  const invocations = nodes.flatMap(({ invoke }) => invoke)
  const invoked = invocations.map(({ id }) => id)
  const children = new Map<string, SavedChild>()

  for (const child of status === 'done' ? [] : childrenOf(snapshot)) {
    const { id, src, systemId } = child
    const kind = kindOf(child.logic)
    const isFinished = kind === 'machine' && child.getSnapshot().status === 'done'
    if (!isActive(child) && !(isFinished && typeof src === 'string' && !invoked.includes(id))) {
      continue
    }
    if (typeof src !== 'string') {
      throw new Error(`its child ${show(id)} has no name. Spawn it by its name in setup.`)
    }
    const state = kind === 'reducer' && child.getPersistedSnapshot()
    const { input } = invocations.find((one) => one.id === id) ?? {}
    const start = kind === 'stream' && startOf(child, actor, input)
    const saved = {
      src,
      ...(systemId && !isFinished && { systemId }),
      ...(syncsSnapshots(child) && { syncSnapshot: true }),
      ...(kind === 'machine' && { snapshot: capture(child, observer) }),
      ...(state && { state }),
      ...(start && { start }),
    }
    if (state || isFinished) dispensable.add(state || saved)
    children.set(id, saved)
  }

  const history = Object.entries<AnyStateNode[]>(historyValue)
  const timers = nodes.flatMap(({ after }) =>
    after.flatMap(({ eventType }) => {
      const { ms } = observer.timersOf(actor).get(eventType) ?? { ms: null }
      return ms === undefined ? [] : [[eventType, ms]]
    }),
  )
  const removed = removedDefaults(actor)
  return {
    value,
    context,
    ...(output !== undefined && { output }),
    history: Object.fromEntries(history.map(([id, states]) => [id, states.map((one) => one.id)])),
    children: Object.fromEntries(children),
    ended: invoked.filter((id) => !children.has(id)),
    ...(timers.length > 0 && { timers: Object.fromEntries(timers) }),
    ...(removed.length > 0 && { removed }),
  }
}
