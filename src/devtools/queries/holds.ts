import type { CallView, QueryKey, StoreEvent } from '../../seam'
import type { Keys } from '../../state/path'
import type { Mention } from '../calls/recorder'

const MAX_KEYS = 200
const MAX_PLACES = 20

/** A place where a query's answer met a local change, and the call that made the change. */
export interface HeldPlace {
  path: Keys
  by: Mention | undefined
}

/** The last request of a key whose answer met local changes. */
export interface Hold {
  callId: number
  /** The first ones. */
  places: HeldPlace[]
  /** No answer has landed whole since. */
  isLatest: boolean
}

/** Kept apart from the calls, so that a busy timeline does not push out why a key waits. */
export interface Holds {
  note(event: StoreEvent): void
  of(key: Pick<QueryKey, 'name' | 'id'>): Hold | undefined
}

/** Tells a key from those of every query. */
export const idOf = ({ name, id }: Pick<QueryKey, 'name' | 'id'>): string =>
  JSON.stringify([name, id])

export function createHolds(mention: (call: CallView | undefined) => Mention | undefined): Holds {
  const holds = new Map<string, Hold>()
  const of: Holds['of'] = (key) => (holds.size ? holds.get(idOf(key)) : undefined)

  function holdFor({ name, key, id: callId }: CallView): Hold {
    const id = idOf({ name, id: key })
    const known = holds.get(id)
    if (known?.callId === callId) return known
    const hold = { callId, places: [], isLatest: true }
    holds.delete(id)
    holds.set(id, hold)
    if (holds.size > MAX_KEYS) holds.delete(holds.keys().next().value!)
    return hold
  }

  function note(event: StoreEvent): void {
    if (event.type === 'heldBack') {
      const { places } = holdFor(event.call)
      if (places.length < MAX_PLACES) places.push({ path: event.path, by: mention(event.by) })
    } else if (event.type === 'end') {
      const { name, key, id, attempt, outcome } = event.call
      const hold = attempt && outcome?.status === 'success' ? of({ name, id: key }) : undefined
      if (hold && hold.callId !== id) hold.isLatest = false
    } else if (event.type === 'query' && event.key.actor.getSnapshot().status !== 'active') {
      holds.delete(idOf(event.key))
    } else if (event.type === 'reset') holds.clear()
  }

  return { note, of }
}
