import type { Item } from '../encoding/item'
import { readItem } from '../encoding/read'
import { parseEnvelope } from '../encoding/serialize'
import type { Settings } from '../options'
import type { Replica } from '../tabs/replica'
import { backUp, twinKey } from './backups'
import type { Steps } from './jobs'
import type { Host, Stored } from './watcher'

// After a move from another library, a tab that still runs that library may overwrite the item
// unread, when no tab of this one is open to repair it. So for a while each save is stored twice.

export interface Twin {
  /** Follows the first read. If its text is another library's, joins the last save to it. */
  mend(stored: Stored): Steps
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

export function createTwin(replica: Replica, settings: Settings, host: Host): Twin {
  const { storage } = host
  const name = twinKey(settings.key)
  /** Until when the twin is kept, and after a space the key of the text that was imported last. */
  let head = ''
  const isKept = (): boolean => parseInt(head) > Date.now()

  function* open(text: unknown, mayImport?: boolean): Steps<Item | undefined> {
    const reading = yield* readItem(text, settings, mayImport)
    if (reading.kind === 'unusable') throw reading.error
    return reading.kind === 'item' ? reading.item : undefined
  }

  return {
    *mend({ text, item, isOutdated }) {
      if (!settings.importText || host.isBlocked()) return
      const kept = `${(yield storage().getItem(name)) ?? ''}`
      const [line = '', own] = kept.split('\n')
      // An import is always outdated, so the usual item need not be parsed again.
      if (text === undefined || (item && !isOutdated) || isOwn(text)) {
        if (text) head = line
        if (kept && !isKept()) yield storage().removeItem(name)
        return
      }
      const saved = yield* open(own)
      if (saved) {
        const former = yield storage().getItem(line.slice(line.indexOf(' ') + 1))
        // What the other library has changed since its last import counts as this tab's change.
        replica.base = (yield* open(former, true)) ?? replica.item
        replica.change({})
        replica.rebase(saved)
      }
      head = `${Date.now() + LIFE} `
      try {
        head += yield* backUp(storage(), settings.key, text)
      } catch {
        // Without it, the last save counts alone.
      }
    },
    *keep(text) {
      try {
        if (isKept()) yield storage().setItem(name, `${head}\n${text}`)
      } catch {
        // The item is stored all the same.
      }
    },
  }
}
