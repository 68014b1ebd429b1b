import type { AnyActor, AnyMachineSnapshot, AnyStateNode, StateValue } from 'xstate'
import { followDelays } from '../../engine/delays'
import type { Delayed } from '../../engine/delays'
import { childrenOf } from '../../engine/lineage'
import { syncsSnapshots } from '../../engine/restoring'
import { isActive } from '../../engine/stopping'
import { show } from '../../errors'
import { flowOf } from '../../seam'
import { askWithoutEvent } from './asking'
import { removedDefaults } from './defaults'
import { activeNodes, kindOf } from './requests'

export interface SavedChild {
  src: string
  systemId?: string
  syncSnapshot?: boolean
  /** Set if it has ended. */
  status?: 'done' | 'error' | 'stopped'
  /** A machine's. */
  snapshot?: FlowSnapshot
  /** What is kept of any other logic's snapshot. */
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
  /** By id. */
  children: Record<string, SavedChild | undefined>
  /** The ids of the invocations of the present states that have ended. */
  ended: string[]
  /** By event type, each `after` of the present states: its delay, or null if it has gone off. */
  timers?: Record<string, number | null>
  /** The events that it has raised or sent with a delay, and that have not arrived. */
  delayed?: (Delayed | undefined)[]
  /** The marks of the defaults that the context no longer has. */
  removed?: string[]
}

/** The parts of snapshots that are saved whole or not at all. */
export const dispensable = new WeakSet<object>()

function spare<Part extends object>(part: Part): Part {
  dispensable.add(part)
  return part
}

const starts = new WeakMap<AnyActor, SavedChild['start']>()

/** Any other input is asked for again after a reload, and may be a secret that must not be saved. */
function startOf(child: AnyActor, self: AnyActor, input: unknown): SavedChild['start'] {
  if (typeof input === 'function' && !starts.has(child)) {
    const { context } = self.getSnapshot()
    // Making text of the answer reads an event that was passed on whole.
    const [, fields] = askWithoutEvent((event) => JSON.stringify(input({ context, event, self })))
    // The flow's own input is there again, in the event of its start.
    const readsEvent = fields.some((field) => field !== 'input' || !flowOf(self))
    starts.set(child, readsEvent ? spare({ input: child.getSnapshot().input }) : undefined)
  }
  return starts.get(child)
}

function captureChild(
  child: AnyActor,
  parent: AnyActor,
  invocation?: { input?: unknown },
): SavedChild | undefined {
  const { id, src, systemId, logic } = child
  const { status: own, machine, context, output, error } = child.getSnapshot()
  const status = isActive(child) ? (isActive(parent) ? undefined : 'stopped') : own
  if (typeof src !== 'string') {
    if (status) return undefined
    throw new Error(`its child ${show(id)} has no name. Spawn it by its name in setup.`)
  }
  const syncSnapshot = syncsSnapshots(child) || undefined
  const saved: SavedChild = status ? spare({ src, status }) : { src, systemId, syncSnapshot }
  const kind = kindOf(logic)
  if (kind === 'machine') saved.snapshot = machine && capture(child)
  else if (kind === 'reducer') saved.state = spare(child.getPersistedSnapshot())
  // The answer to an invocation has gone to its machine, which has kept what it needs.
  else if (status ? !invocation : syncSnapshot) saved.state = spare({ context, output, error })
  if (kind === 'stream' && !status) saved.start = startOf(child, parent, invocation?.input)
  return saved
}

/** The snapshot of a machine below which no request runs. */
export function capture(actor: AnyActor): FlowSnapshot {
  const snapshot: AnyMachineSnapshot = actor.getSnapshot()
  const { machine, value, context, output, historyValue } = snapshot
  const nodes = activeNodes(machine, value)
  const invocations = new Map(nodes.flatMap(({ invoke }) => invoke).map((one) => [one.id, one]))
  const children = childrenOf(snapshot)
    // XState keeps only the last of those that `spawnChild` gave no id, so they must not add up.
    .filter((child) => isActive(child) || snapshot.children[child.id])
    .map((child) => [child.id, captureChild(child, actor, invocations.get(child.id))])
  const history = Object.entries<AnyStateNode[]>(historyValue)

  const timers: FlowSnapshot['timers'] = {}
  const delayed: Delayed[] = []
  for (const { eventType } of nodes.flatMap(({ after }) => after)) timers[eventType] = null
  for (const one of followDelays(actor.system).of(actor) ?? []) {
    if (one.id && Object.hasOwn(timers, one.id)) timers[one.id] = one.ms
    else if (isActive(one.to)) delayed.push(spare(one))
  }

  return {
    value,
    context,
    output,
    history: Object.fromEntries(history.map(([id, states]) => [id, states.map((one) => one.id)])),
    children: Object.fromEntries(children),
    ended: [...invocations.keys()].filter(
      (id) => !snapshot.children[id] || !isActive(snapshot.children[id]),
    ),
    timers,
    delayed,
    removed: removedDefaults(actor, context),
  }
}
