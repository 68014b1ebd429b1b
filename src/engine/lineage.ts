import type { AnyActor, AnyActorRef } from 'xstate'

/** The actor, its parent, and so on up to the store. XState shows a parent only in the options. */
export function lineage(actor: AnyActorRef): AnyActor[] {
  // Every reference in a running system is an Actor.
  const { parent } = (actor as AnyActor).options
  return [actor as AnyActor, ...(parent ? lineage(parent) : [])]
}

export function parentOf(actor: AnyActorRef): AnyActor | undefined {
  return lineage(actor)[1]
}

/** Missing while the actor is being made. XState's development build throws then. */
export function snapshotOf(actor: AnyActorRef): ReturnType<AnyActorRef['getSnapshot']> {
  try {
    return actor.getSnapshot()
  } catch {
    return undefined
  }
}

/** What a snapshot lists as children. A stopped child can leave `undefined` behind there. */
export function childrenOf(snapshot: { children?: object } | undefined): AnyActor[] {
  return Object.values(snapshot?.children ?? {}).filter(Boolean)
}
