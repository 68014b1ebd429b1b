import type { AnyActorRef } from 'xstate'
import { childrenOf, lineage, parentOf, snapshotOf } from '../engine/lineage'
import { sourceName } from '../engine/logic'
import { flowOf, instancesOf, queryKeyOf, queryKeys, watchedPath } from '../seam'
import type { Seam } from '../seam'
import { clip } from './preview'

/**
 * The actor's id, unless XState made that up and there is a better name. An instance and the chart
 * of a query's key have their key too: `upload[7]`, `post.load[7]`.
 */
export function nameOf(actor: AnyActorRef): string {
  const { id, sessionId } = actor
  const queryKey = queryKeyOf(actor)
  const key = queryKey ? (queryKey.id ?? '') : flowOf(actor)?.key
  if (key !== undefined) return `${id}[${clip(`${key}`, 100)}]`
  const isMadeUp = id === sessionId || /^\d+\./.test(id)
  if (!isMadeUp) return id
  const path = watchedPath(actor)
  if (path) return `fromPath ${path.join('.')}`
  const source = sourceName(actor)
  return source ? `${lineage(actor).at(-2)!.id}.${source}` : id
}

/** The actor's parent or, for the chart of a query's key, which is a child of the store, its module. */
export function shownParentOf(seam: Seam, actor: AnyActorRef): AnyActorRef | undefined {
  const name = queryKeyOf(actor)?.name
  return (name && seam.modules.get(name.split('.')[0]!)?.actor) || parentOf(actor)
}

function withDescendants(actor: AnyActorRef | undefined): AnyActorRef[] {
  if (!actor) return []
  return [actor, ...childrenOf(snapshotOf(actor)).flatMap(withDescendants)]
}

/** Loaders, instances, the keys of queries and calls have a parent, but are not among its `children`. */
export function actorsOf(seam: Seam): AnyActorRef[] {
  const { root, modules, calls } = seam
  const loaders = [...modules.values()].map((module) => module.loader)
  const instances = [...modules.values()].flatMap((module) => [...instancesOf(module).values()])
  const owned = [...instances, ...queryKeys(seam), ...calls.unfinished].map(({ actor }) => actor)
  return [root, ...loaders, ...owned].flatMap(withDescendants)
}
