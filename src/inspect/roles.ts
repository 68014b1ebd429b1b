import type { AnyActorRef } from 'xstate'
import { childrenOf, lineage, snapshotOf } from '../engine/lineage'
import { sourceName } from '../engine/logic'
import { watchedPath } from '../seam'
import type { Seam } from '../seam'

/** The actor's id, unless XState made that up and there is a better name. */
export function nameOf(actor: AnyActorRef): string {
  const { id, sessionId } = actor
  const isMadeUp = id === sessionId || /^\d+\./.test(id)
  if (!isMadeUp) return id
  const path = watchedPath(actor)
  if (path) return `fromPath ${path.join('.')}`
  const source = sourceName(actor)
  return source ? `${lineage(actor).at(-2)!.id}.${source}` : id
}

function withDescendants(actor: AnyActorRef | undefined): AnyActorRef[] {
  if (!actor) return []
  return [actor, ...childrenOf(snapshotOf(actor)).flatMap(withDescendants)]
}

/** Loaders and calls have a parent, but are not among its `children`. */
export function actorsOf({ root, modules, calls }: Seam): AnyActorRef[] {
  const loaders = [...modules.values()].map((module) => module.loader)
  const running = [...calls.unfinished].map((call) => call.actor)
  return [root, ...loaders, ...running].flatMap(withDescendants)
}
