import { isPlainObject } from '../state/entries'
import { openAny } from './migrate'
import { walk } from './walk'

// A machine's context often holds two things that are no data: references to its children, and the
// error of a request. Each is saved as an object with a single key that marks it.

type Swap = (value: object) => [replacement: unknown] | undefined

function replace(root: unknown, verb: string, swap: Swap): unknown {
  return walk(root, verb, (value) => {
    const swapped = swap(value)
    return swapped ? { items: [], close: () => swapped[0] } : openAny(value)
  })
}

/** Only primitives: the other fields may hold a whole request, with its credentials. */
function fieldsOf(error: Error): object {
  const isKept = ([key, value]: [string, unknown]): boolean =>
    key !== 'stack' && ['string', 'number', 'boolean'].includes(typeof value)
  const own = Object.fromEntries(Object.entries(error).filter(isKept))
  return { ...own, name: error.name, message: error.message }
}

export function withMarkers(snapshot: unknown): unknown {
  return replace(snapshot, 'save', (value) => {
    if (value instanceof Error) return [{ $error: fieldsOf(value) }]
    const { id, sessionId, send } = value as { id?: string; sessionId?: string; send?: unknown }
    return sessionId && typeof send === 'function' ? [{ $actor: id }] : undefined
  })
}

/** A reference to an actor that is not among `children` becomes `undefined`. */
export function withoutMarkers(saved: unknown, children: Map<unknown, unknown>): unknown {
  return replace(saved, 'read', (value) => {
    if (!isPlainObject(value) || Object.keys(value).length !== 1) return undefined
    if ('$error' in value) return [Object.assign(new Error(), value.$error)]
    return '$actor' in value ? [children.get(value.$actor)] : undefined
  })
}
