import type { QueryKey } from '../../seam'
import { activePaths, machineSnapshotOf } from '../actors/actorTree'
import type { Tone } from '../calls/wording'

const TONES: Record<string, Tone> = {
  fetching: 'busy',
  fresh: 'good',
  waiting: 'waiting',
  failed: 'bad',
}

/** The innermost state of the key's chart. */
export function stateOf({ actor }: QueryKey): { text: string; tone: Tone } {
  const [path = ''] = activePaths(machineSnapshotOf(actor)?.value)
  const text = path.slice(path.lastIndexOf('.') + 1)
  return { text, tone: TONES[text] ?? 'plain' }
}
