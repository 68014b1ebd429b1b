import type { AnyActorRef } from 'xstate'
import { lineage } from '../engine/lineage'
import { HOST } from '../flows/host'
import { SERVICE } from '../flows/service'
import { handlerModuleLogic } from '../modules/handlers'
import type { Keys } from '../state/path'

/**
 * What an actor is to a store. `machine` is a machine module or any actor of the user's below one.
 * `internal` is a loader, an add-on's chart or a child of those.
 */
export type Role = 'store' | 'handlers' | 'machine' | 'call' | 'internal'

/** Tells the logic of `fromHandler` and of `fromPath` from any other. */
export function serviceKind(logic: object): 'handler' | 'path' | undefined {
  return (logic as { [SERVICE]?: 'handler' | 'path' })[SERVICE]
}

export function roleOf(actor: AnyActorRef): Role {
  const line = lineage(actor)
  const module = line.at(-2)
  if (!module) return 'store'
  if (module.logic === handlerModuleLogic) return module === actor ? 'handlers' : 'call'
  if (!(HOST in module.logic)) return 'internal'
  return line.some(({ logic }) => serviceKind(logic) === 'handler') ? 'call' : 'machine'
}

/** The path that a `fromPath` actor watches. */
export function watchedPath(actor: AnyActorRef): Keys | undefined {
  const { logic } = lineage(actor)[0]!
  return serviceKind(logic) === 'path' ? logic.keys : undefined
}
