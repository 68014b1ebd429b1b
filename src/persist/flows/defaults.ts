import type { AnyActor, AnyActorRef } from 'xstate'
import { isRecord } from '../../state/collections'
import { hasPath } from '../../state/diff'
import { applyEdit, isPlainObject, readKey } from '../../state/entries'
import { contentsOf } from '../../state/isSame'
import { fill } from '../data/fill'

// A saved context lacks a default either because the user removed it or because a later release added
// it. The snapshot lists the first kind, so that only the second is filled in.

/** The default context of each machine actor: what it was first seen with, unless it was resumed. */
export const defaultContexts = new WeakMap<AnyActorRef, unknown>()

const hasFields = (value: unknown): boolean => isPlainObject(value) || isRecord(value)

function findMissing(defaults: unknown, value: unknown, above: unknown[]): string[][] {
  if (defaults === value || !hasFields(defaults) || !hasFields(value)) return []
  if (above.includes(defaults)) return []
  return contentsOf(defaults)!.flatMap(([field, item]) => {
    const key = `${field}`
    if (!hasPath(value, [key])) return [[key]]
    return findMissing(item, readKey(value, key), [...above, defaults]).map((keys) => [
      key,
      ...keys,
    ])
  })
}

/** The paths of the defaults that the actor's context no longer has. */
export function removedDefaults(actor: AnyActor): string[][] {
  const { machine, context } = actor.getSnapshot()
  const given: unknown = machine.config.context
  return findMissing(typeof given === 'function' ? defaultContexts.get(actor) : given, context, [])
}

/** The saved context with the defaults that are new to it. */
export function fillContext(defaults: unknown, saved: unknown, removed: string[][] = []): unknown {
  const left = removed.reduce(
    (tree, keys) => (hasPath(tree, keys) ? applyEdit(tree, { keys, remove: true }) : tree),
    defaults,
  )
  return fill(left, saved)
}
