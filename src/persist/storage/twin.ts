import { show, TideError } from '../../errors'
import { parseEnvelope } from '../encoding/serialize'
import type { Settings } from '../options'
import { backUp, twinKey } from './backups'
import type { Steps } from './jobs'
import type { Host } from './watcher'

// After a move from another library, a tab that still runs that library may overwrite the item
// unread, when no tab of this one is open to repair it. So for a while each save is stored twice.

export interface Twin {
  /** Takes the text of the first read, and gives the one to open. */
  mend(text: string | undefined): Steps<string | undefined>
  /** Follows a save. */
  keep(text: string): Steps
}

const LIFE = 30 * 24 * 3_600_000

function isOwn(text: string): boolean {
  try {
    return !!parseEnvelope(text)
  } catch {
    return false
  }
}

export function createTwin({ key, importText }: Settings, { storage, report }: Host): Twin {
  const name = twinKey(key)
  let until = 0

  return {
    *mend(text) {
      if (!importText) return text
      const kept = `${(yield storage().getItem(name)) ?? ''}`
      const own = kept.slice(kept.indexOf('\n') + 1)
      if (text === undefined || isOwn(text)) {
        if (text) until = parseInt(kept)
        if (kept && !(until > Date.now())) yield storage().removeItem(name)
        return text
      }
      until = Date.now() + LIFE
      if (!isOwn(own)) return text
      const backup = yield* backUp(storage(), key, text)
      yield storage().setItem(key, own)
      const message = `Other code has overwritten the item ${show(key)}. The last save is back, and that text is kept under ${show(backup)}.`
      report(new TideError('bad-data', message))
      return own
    },
    *keep(text) {
      try {
        if (until > Date.now()) yield storage().setItem(name, `${until}\n${text}`)
      } catch {
        // The item is stored all the same.
      }
    },
  }
}
