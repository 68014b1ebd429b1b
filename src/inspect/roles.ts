import type { AnyActor, AnyActorRef } from 'xstate'
import { lineage } from '../actions/actors'
import { handlerModuleLogic } from '../actions/handlerModule'
import { HOST } from '../actions/machineModule'
import type { Runtime } from '../actions/runtime'
import { SERVICE } from '../actions/services'
import type { Keys } from '../state/path'

/**
 * What an actor is to a store. `machine` is a machine module or any actor of the user's below one.
 * `internal` is a loader, an add-on's chart or a child of those.
 */
export type Role = 'store' | 'handlers' | 'machine' | 'call' | 'internal'

export function parentOf(actor: AnyActorRef): AnyActor | undefined {
  return lineage(actor)[1]
}

export function roleOf(actor: AnyActorRef): Role {
  const line = lineage(actor)
  const module = line.at(-2)
  if (!module) return 'store'
  if (module.logic === handlerModuleLogic) return module === actor ? 'handlers' : 'call'
  if (!(HOST in module.logic)) return 'internal'
  return line.some(({ logic }) => logic[SERVICE] === 'handler') ? 'call' : 'machine'
}

/** The path that a `fromPath` actor watches. */
export function watchedPath(actor: AnyActorRef): Keys | undefined {
  const { logic } = lineage(actor)[0]!
  return logic[SERVICE] === 'path' ? logic.keys : undefined
}

/** The actor's id, unless XState made that up and there is a better name. */
export function nameOf(actor: AnyActorRef): string {
  const { id, src, sessionId } = actor
  const isMadeUp = id === sessionId || /^\d+\./.test(id)
  if (!isMadeUp) return id
  const path = watchedPath(actor)
  if (path) return `fromPath ${path.join('.')}`
  const isNamed = typeof src === 'string' && !src.startsWith('xstate.')
  return isNamed ? `${lineage(actor).at(-2)!.id}.${src}` : id
}

/** Missing while the actor is being made. XState's development build throws then. */
export function snapshotOf(actor: AnyActorRef): ReturnType<AnyActorRef['getSnapshot']> {
  try {
    return actor.getSnapshot()
  } catch {
    return undefined
  }
}

function withDescendants(actor: AnyActorRef | undefined): AnyActorRef[] {
  if (!actor) return []
  const children = Object.values<AnyActorRef | undefined>(snapshotOf(actor)?.children ?? {})
  return [actor, ...children.flatMap(withDescendants)]
}

/** Loaders and calls have a parent, but are not among its `children`. */
export function actorsOf({ root, modules, calls }: Runtime): AnyActorRef[] {
  const loaders = [...modules.values()].map((module) => module.loader)
  const running = [...calls.unfinished].map((call) => call.actor)
  return [root, ...loaders, ...running].flatMap(withDescendants)
}
