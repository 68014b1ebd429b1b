import type { AnyActorRef, AnyTransitionDefinition, InspectionEvent } from 'xstate'
import { clip } from './preview'

type Part = Extract<InspectionEvent, { type: '@xstate.action' | '@xstate.microstep' }>

/** A part without the actor and the store that it belongs to. */
export type ShownPart =
  | Pick<Extract<Part, { action: unknown }>, 'type' | 'action'>
  | Omit<Exclude<Part, { action: unknown }>, 'actorRef' | 'rootId'>

/**
 * The actions and microsteps of each actor's present step. They are held until its snapshot, because
 * `@statelyai/sdk` drops those that it has whenever another event is sent to that actor.
 */
export interface StepParts {
  add(actor: AnyActorRef, part: Part): void
  take(actor: AnyActorRef): ShownPart[]
}

/** Only names: a real transition leads to its machine, and so to that machine's first context. */
function showTransition(transition: AnyTransitionDefinition): AnyTransitionDefinition {
  const { source, target, eventType, reenter } = transition
  const named = ({ id }: { id: string }): object => ({ id })
  const shown = { source: named(source), target: target?.map(named), eventType, reenter }
  return shown as AnyTransitionDefinition
}

export function createStepParts(
  showParams: (actor: AnyActorRef, params: unknown) => unknown,
): StepParts {
  const held = new WeakMap<AnyActorRef, ShownPart[]>()

  function show(actor: AnyActorRef, part: Part): ShownPart {
    if (part.type === '@xstate.action') {
      const { type, params } = part.action
      return { type: part.type, action: { type, params: showParams(actor, params) } }
    }
    // The step's event and its last snapshot carry the data, masked and cut to size.
    const { status, value } = part.snapshot as { status: string; value?: unknown }
    return {
      type: part.type,
      event: { type: clip(part.event.type, 300) },
      snapshot: { status, value } as unknown as typeof part.snapshot,
      _transitions: part._transitions.map(showTransition),
    }
  }

  return {
    add(actor, part) {
      const shown = show(actor, part)
      if (!held.get(actor)?.push(shown)) held.set(actor, [shown])
    },
    take(actor) {
      const parts = held.get(actor) ?? []
      held.delete(actor)
      return parts
    },
  }
}
