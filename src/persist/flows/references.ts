import type { AnyActor, AnyActorRef } from 'xstate'
import { lineage } from '../../engine/lineage'
import { isPlainObject } from '../../state/entries'
import { openAny } from '../encoding/collections'
import { leaf, walk } from '../encoding/walk'

// A machine's context often holds two things that are no data: references to actors, and the error
// of a request. Each is saved as an object with a single key that marks it.

const MARKS = ['$actor', '$error', '$plain']

function markOf(value: object): [mark: string, content: unknown] | undefined {
  const entries = isPlainObject(value) ? Object.entries(value) : []
  return entries.length === 1 && MARKS.includes(entries[0]![0]) ? entries[0] : undefined
}

/** Only primitives: the other fields may hold a whole request, with its credentials. */
function fieldsOf(error: Error): object {
  const isKept = ([key, value]: [string, unknown]): boolean =>
    key !== 'stack' && ['string', 'number', 'boolean'].includes(typeof value)
  const own = Object.fromEntries(Object.entries(error).filter(isKept))
  return { ...own, name: error.name, message: error.message }
}

/** The ids that lead from the flow down to the actor, or null if it is outside the flow. */
function addressOf(actor: AnyActorRef, flow: AnyActor): string[] | null {
  const line = lineage(actor).reverse()
  return line.includes(flow) ? line.slice(line.indexOf(flow) + 1).map(({ id }) => id) : null
}

export function withMarkers(
  saved: unknown,
  flow: AnyActor,
  isOmitted?: (part: object) => boolean,
): unknown {
  return walk(saved, 'save', (value) => {
    if (isOmitted?.(value)) return leaf(undefined)
    if (value instanceof Error) return leaf({ $error: fieldsOf(value) })
    const actor = value as AnyActor
    if (actor.sessionId && typeof actor.send === 'function' && actor.options) {
      return leaf({ $actor: addressOf(actor, flow) })
    }
    // The app's own data that looks like a marker.
    const mark = markOf(value)
    return mark ? { items: mark, isKeyed: true, close: ($plain) => ({ $plain }) } : openAny(value)
  })
}

/** `find` gets an actor's address or, from the first format, the id of a child of the holder. */
export function withoutMarkers(saved: unknown, find?: (address: unknown) => unknown): unknown {
  return walk(saved, 'read', (value) => {
    const [mark, content] = markOf(value) ?? []
    if (mark === '$error') return leaf(Object.assign(new Error(), content))
    if (mark === '$actor') return leaf(find?.(content))
    if (!mark || !Array.isArray(content)) return openAny(value)
    return { items: content, isKeyed: true, close: ([key, item]) => ({ [`${key}`]: item }) }
  })
}
