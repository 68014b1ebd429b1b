import type { AnyActorRef, AnyMachineSnapshot, StateValue } from 'xstate'
import { childrenOf, parentOf } from '../../engine/lineage'
import { nameOf } from '../../inspect/roles'
import { isSnapshot } from '../../inspect/shape'
import { instancesOf, isKeyed } from '../../seam'
import type { CallView, InstanceView, ModuleView, Seam } from '../../seam'
import { counted } from '../calls/wording'
import type { Tone } from '../calls/wording'

/** An actor of the store, or a module that has none yet. */
export interface ActorNode {
  /** Made of names, so that a restarted actor keeps it. It starts with the id of the parent. */
  id: string
  name: string
  status: string
  tone: Tone
  actor?: AnyActorRef
  module?: ModuleView
  /** An instance's node has the `module` too. */
  instance?: InstanceView
  call?: CallView
  /** Whether the app wrote its logic. The context of the library's own holds the unmasked state. */
  isApps?: boolean
  children: ActorNode[]
}

const MAX_CHILDREN = 25

export function machineSnapshotOf(actor: AnyActorRef | undefined): AnyMachineSnapshot | undefined {
  const snapshot: unknown = actor?.getSnapshot()
  return isSnapshot(snapshot) ? snapshot : undefined
}

/** The innermost active states, each as its path. */
export function activePaths(value: StateValue | undefined): string[] {
  if (typeof value !== 'object') return value === undefined ? [] : [value]
  return Object.entries(value).flatMap(([key, inner]) => {
    const below = activePaths(inner)
    return below.length ? below.map((path) => `${key}.${path}`) : [key]
  })
}

type Status = Pick<ActorNode, 'status' | 'tone'>

function actorStatus(actor: AnyActorRef): Status {
  const { status } = actor.getSnapshot()
  if (status === 'error') return { status: 'crashed', tone: 'bad' }
  if (status !== 'active') return { status, tone: 'plain' }
  const value = machineSnapshotOf(actor)?.value
  return {
    status: (typeof value === 'object' ? Object.keys(value).join() : value) || status,
    tone: 'busy',
  }
}

export function instanceStatus({ actor }: InstanceView): Status {
  const snapshot = machineSnapshotOf(actor)
  if (!snapshot || snapshot.status === 'error')
    return actor ? actorStatus(actor) : { status: 'starting', tone: 'waiting' }
  const status = activePaths(snapshot.value).join(', ') || snapshot.status
  return { status, tone: snapshot.status === 'active' ? 'busy' : 'plain' }
}

function moduleStatus(module: ModuleView): Status {
  const { actor, failure, loader, content } = module
  if (isKeyed(module))
    return { status: counted(instancesOf(module).size, 'instance'), tone: 'good' }
  if (actor && actor.getSnapshot().status !== 'active') return actorStatus(actor)
  if (content) return { status: 'ready', tone: 'good' }
  if (failure) return { status: 'failed', tone: 'bad' }
  return loader ? { status: 'loading', tone: 'waiting' } : { status: 'unloaded', tone: 'plain' }
}

/** The actor of a call has a parent, but is in no snapshot's `children`. */
function callsByParent(seam: Seam): Map<AnyActorRef | undefined, CallView[]> {
  const byParent = new Map<AnyActorRef | undefined, CallView[]>()
  for (const call of seam.calls.unfinished) {
    // A service without a policy has no actor but the one that its machine invoked.
    if (!call.actor || (call.isService && !machineSnapshotOf(call.actor))) continue
    const parent = parentOf(call.actor)
    if (!byParent.get(parent)?.push(call)) byParent.set(parent, [call])
  }
  return byParent
}

function spawnedBy(actor: AnyActorRef | undefined): AnyActorRef[] {
  return childrenOf(machineSnapshotOf(actor))
}

const moduleId = (name: string): string => `/module ${JSON.stringify(name)}/`

export const instanceId = ({ name, key }: Pick<InstanceView, 'name' | 'key'>): string =>
  `${moduleId(name)}${JSON.stringify(`${key}`)}/`

/** A keyed flow may have thousands of instances, so the tree has only the one in `listed` by its name. */
export function actorTree(seam: Seam, listed: ReadonlyMap<string, string>): ActorNode {
  const { root, modules } = seam
  const calls = callsByParent(seam)

  function nodeOf(parentId: string, actor: AnyActorRef, isApps: boolean): ActorNode {
    const id = `${parentId}${JSON.stringify(actor.id)}/`
    const children = below(id, actor, isApps)
    return { id, name: nameOf(actor), ...actorStatus(actor), actor, isApps, children }
  }

  function callNode(parentId: string, call: CallView): ActorNode {
    const { id, name, actor } = call
    const status = machineSnapshotOf(actor) ? actorStatus(actor!).status : 'running'
    const tone = status === 'running' ? 'busy' : 'waiting'
    return { id: `${parentId}${id}/`, name, status, tone, actor, call, children: [] }
  }

  function below(id: string, actor: AnyActorRef | undefined, isApps: boolean): ActorNode[] {
    const spawned = spawnedBy(actor)
    const own = (actor && calls.get(actor)) ?? []
    const nodes = [
      ...spawned.slice(0, MAX_CHILDREN).map((child) => nodeOf(id, child, isApps)),
      ...own.slice(0, MAX_CHILDREN).map((call) => callNode(id, call)),
    ]
    const rest = spawned.length + own.length - nodes.length
    if (!rest) return nodes
    const name = counted(rest, 'more actor')
    return [...nodes, { id: `${id}more/`, name, status: '', tone: 'plain', children: [] }]
  }

  function instanceNodes(module: ModuleView): ActorNode[] {
    const key = listed.get(module.name)
    const instance = key === undefined ? undefined : instancesOf(module).get(key)
    if (!instance?.actor) return []
    const { actor } = instance
    const id = instanceId(instance)
    const children = below(id, actor, true)
    return [
      {
        id,
        name: nameOf(actor),
        ...instanceStatus(instance),
        actor,
        module,
        instance,
        isApps: true,
        children,
      },
    ]
  }

  const moduleNodes = [...modules.values()].map((module): ActorNode => {
    const { name, actor } = module
    const id = moduleId(name)
    const children = isKeyed(module) ? instanceNodes(module) : below(id, actor, true)
    return { id, name, ...moduleStatus(module), actor, module, isApps: true, children }
  })
  const addOns = spawnedBy(root)
    .filter((actor) => modules.get(actor.id)?.actor !== actor)
    .map((actor) => nodeOf('/', actor, false))
  const children = [...moduleNodes, ...addOns]
  return { id: '/', name: root.id, ...actorStatus(root), actor: root, children }
}

/** The node with that id or, if it has gone, the nearest one above it. */
export function findNode(node: ActorNode, id: string): ActorNode {
  const child = node.children.find((own) => id.startsWith(own.id))
  return child ? findNode(child, id) : node
}
