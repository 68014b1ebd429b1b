import type { AnyActorRef } from 'xstate'
import { lineage } from '../engine/lineage'
import { HOST } from '../flows/host'
import { HUB, SERVICE } from '../flows/service'
import { handlerModuleLogic } from '../modules/handlers'
import type { Keys } from '../state/path'

/**
 * What an actor is to a store. `machine` is a flow, an instance or any actor of the user's below one.
 * `instances` is the hub of a keyed flow. `internal` is a loader, an add-on's chart or a child of those.
 */
export type Role = 'store' | 'handlers' | 'instances' | 'machine' | 'call' | 'internal'

/** Tells the logic of `fromHandler` and of `fromPath` from any other. */
export function serviceKind(logic: object): 'handler' | 'path' | undefined {
  return (logic as { [SERVICE]?: 'handler' | 'path' })[SERVICE]
}

export function roleOf(actor: AnyActorRef): Role {
  const line = lineage(actor)
  const module = line.at(-2)
  if (!module) return 'store'
  if (module.logic === handlerModuleLogic) return module === actor ? 'handlers' : 'call'
  if (HUB in module.logic && module === actor) return 'instances'
  if (!(HOST in module.logic || HUB in module.logic)) return 'internal'
  return line.some(({ logic }) => serviceKind(logic) === 'handler') ? 'call' : 'machine'
}

/** The path that a `fromPath` actor watches. */
export function watchedPath(actor: AnyActorRef): Keys | undefined {
  const { logic } = lineage(actor)[0]!
  return serviceKind(logic) === 'path' ? logic.keys : undefined
}
