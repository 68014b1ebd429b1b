import { TideError } from '../errors'
import type { Steps } from './jobs'

/** Where `persist` keeps its item. Each method may return a promise. */
export interface PersistStorage {
  /** Gives `null` or `undefined` if there is no such item. */
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>
  setItem(key: string, text: string): unknown
  removeItem(key: string): unknown
}

/** Call it for each use, where a throw is expected: a browser may refuse even the look at it. */
export function defaultStorage(): PersistStorage {
  if (globalThis.localStorage) return localStorage
  const message = 'There is no localStorage here. Give persist a storage, or call it in an effect.'
  throw new TideError('bad-option', message)
}

export function isSessionStorage(storage: PersistStorage | undefined): boolean {
  try {
    return !!storage && storage === globalThis.sessionStorage
  } catch {
    return false
  }
}

const MAX_BACKUPS = 10

function backupKey(key: string, number: number): string {
  return number > 1 ? `${key}.backup.${number}` : `${key}.backup`
}

/** Keeps the text under the first free backup key, which it returns. An earlier backup may be worth more. */
export function* backUp(storage: PersistStorage, key: string, text: unknown): Steps<string> {
  for (let number = 1; ; number++) {
    const name = backupKey(key, number)
    const present = (yield storage.getItem(name)) ?? undefined
    if (present === text) return name
    if (present !== undefined && number < MAX_BACKUPS) continue
    // A storage that gave something other than text takes it back as it is.
    yield storage.setItem(name, text as string)
    return name
  }
}

/** Looks at every number: whoever rescues a backup may leave a gap. */
export function* removeBackups(storage: PersistStorage, key: string): Steps {
  for (let number = 1; number <= MAX_BACKUPS; number++) {
    const name = backupKey(key, number)
    if (((yield storage.getItem(name)) ?? undefined) !== undefined) yield storage.removeItem(name)
  }
}
