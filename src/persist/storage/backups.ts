import type { Steps } from './jobs'
import { readAll } from './storage'
import type { PersistStorage } from './storage'

const backupKeys = (key: string): string[] =>
  Array.from({ length: 10 }, (_, at) => `${key}.backup${at ? `.${at + 1}` : ''}`)

export const twinKey = (key: string): string => `${key}.twin`

/** What goes with a reset, and gives way to a save that needs its room. */
export const spareKeys = (key: string): string[] => [...backupKeys(key), twinKey(key)]

/** Keeps the text under the first free backup key, which it returns. An earlier backup may be worth more. */
export function* backUp(storage: PersistStorage, key: string, text: string): Steps<string> {
  const keys = backupKeys(key)
  const backups = yield* readAll(storage, keys)
  for (const [name, kept] of backups) if (kept === text) return name
  const name = keys.find((one) => !backups.has(one)) ?? keys.at(-1)!
  yield storage.setItem(name, text)
  return name
}

/**
 * After a write has failed, gives up the `spare` items, from the last, until it succeeds, and tells
 * whether it did. If it never does, they are put back.
 */
export function* makeRoom(
  storage: PersistStorage,
  key: string,
  text: string,
  spare: string[],
): Steps<boolean> {
  const backups = [...(yield* readAll(storage, spare))]
  // The first try gives up nothing, as room may not have been the trouble.
  for (let left = backups.length; backups.length && left >= 0; left--) {
    if (left < backups.length) yield storage.removeItem(backups[left]![0])
    try {
      yield storage.setItem(key, text)
      return true
    } catch {
      // The first failure is the one to report.
    }
  }
  for (const [name, kept] of backups) yield storage.setItem(name, kept)
  return false
}
