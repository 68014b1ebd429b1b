import type { AnyActor } from 'xstate'
import { childrenOf } from '../../engine/lineage'
import { isPlainObject } from '../../state/entries'
import { removedDefaults } from './defaults'
import { kindOf } from './requests'
import type { FlowSnapshot } from './snapshot'

// A socket in a later state cannot be told from a payment, so a reload returns to the state before
// it. A socket may be open for hours, so what the user has entered meanwhile goes back with the flow.

export function changedFields(before: unknown, after: unknown): string[] {
  if (!isPlainObject(before) || !isPlainObject(after)) return []
  return Object.keys({ ...before, ...after }).filter((key) => !Object.is(before[key], after[key]))
}

/** The earlier snapshot, with these fields of the actor's present context. */
export function withEdits(rest: FlowSnapshot, actor: AnyActor, fields: Set<string>): FlowSnapshot {
  const snapshot = actor.getSnapshot()
  // The fields may refer to such a child, which would not come back.
  const hasNewChild = childrenOf(snapshot).some(
    ({ id, logic }) => !rest.children[id] && ['machine', 'reducer'].includes(kindOf(logic)),
  )
  if (hasNewChild || !isPlainObject(rest.context)) return rest
  const context = Object.fromEntries([
    ...Object.entries(rest.context).filter(([field]) => !fields.has(field)),
    ...Object.entries(snapshot.context).filter(([field]) => fields.has(field)),
  ])
  return { ...rest, context, removed: removedDefaults(actor, context) }
}
