import type { QueryKey } from '../../seam'
import { activePaths, machineSnapshotOf } from '../actors/actorTree'
import type { Entry } from '../calls/recorder'
import type { Tone } from '../calls/wording'

const TONES: Record<string, Tone> = {
  fetching: 'busy',
  fresh: 'good',
  waiting: 'waiting',
  failed: 'bad',
}

/** Tells a key, or a call for it, from those of every other key. */
export const keyId = (name: string, id: string | undefined): string => JSON.stringify([name, id])

export const idOf = ({ name, id }: QueryKey): string => keyId(name, id)

/** The innermost state of the key's chart. */
export function stateOf({ actor }: QueryKey): { text: string; tone: Tone } {
  const [path = ''] = activePaths(machineSnapshotOf(actor)?.value)
  const text = path.slice(path.lastIndexOf('.') + 1)
  return { text, tone: TONES[text] ?? 'plain' }
}

/** A request whose answer met a local change. */
export interface Held {
  entry: Entry
  /** No answer has landed whole since. */
  isLatest: boolean
}

/** For each key, the last such request that the history has. */
export function heldByKey(entries: Entry[]): Map<string, Held> {
  const byKey = new Map<string, Held>()
  for (const entry of entries) {
    const { name, call, heldBack, outcome, phases } = entry
    if (!call?.isQuery) continue
    const id = keyId(name, call.key)
    const hasAnswered = outcome?.status === 'success' && phases.some(({ attempt }) => attempt)
    if (heldBack) byKey.set(id, { entry, isLatest: true })
    else if (hasAnswered && byKey.has(id)) byKey.get(id)!.isLatest = false
  }
  return byKey
}
