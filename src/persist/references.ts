import { isPlainObject } from '../state/entries'
import { openAny } from './migrate'
import { walk } from './walk'

// A context may refer to the machine's children. Saved, such a reference is the child's id.

const ACTOR = '$actor'

function replace(
  root: unknown,
  verb: string,
  swap: (value: object) => [unknown] | undefined,
): unknown {
  return walk(root, verb, (value) => {
    const swapped = swap(value)
    return swapped ? { items: [], close: () => swapped[0] } : openAny(value)
  })
}

export function withIds(snapshot: unknown): unknown {
  return replace(snapshot, 'save', (value) => {
    const { id, sessionId, send } = value as { id?: string; sessionId?: string; send?: unknown }
    return sessionId && typeof send === 'function' ? [{ [ACTOR]: id }] : undefined
  })
}

/** A reference to an actor that is no running child becomes `undefined`. */
export function withActors(context: unknown, children: Map<unknown, unknown>): unknown {
  return replace(context, 'read', (value) => {
    const isId = isPlainObject(value) && Object.keys(value).join() === ACTOR
    return isId ? [children.get(value[ACTOR])] : undefined
  })
}
