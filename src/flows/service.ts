import type { AnyActorRef } from 'xstate'
import { lineage } from '../engine/lineage'
import { TideError } from '../errors'
import { HOST } from './host'
import type { Host } from './host'

/** Marks the two kinds of logic, for tools that look at a machine's children. */
export const SERVICE = Symbol.for('tide-machine.service')

/** Marks the logic of a keyed flow's hub. */
export const HUB = Symbol.for('tide-machine.hub')

/** The module or instance that an actor runs under, and whether its actor is still the present one. */
export function findHost(actor: AnyActorRef, maker: string): Host & { isCurrent(): boolean } {
  const top = lineage(actor).find(({ logic }) => HOST in logic)
  if (!top) {
    throw new TideError(
      'bad-option',
      `${maker} works only inside a store. List its machine in the actions of createTide.`,
    )
  }
  const { runtime, module } = top.logic[HOST] as Host
  return { runtime, module, isCurrent: () => module.actor === top && !runtime.stopped }
}
