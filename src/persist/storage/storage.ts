import { TideError } from '../../errors'
import { isThenable } from '../../checks'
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

function isGlobal(name: 'localStorage' | 'sessionStorage', storage: PersistStorage): boolean {
  try {
    return storage === globalThis[name]
  } catch {
    return false
  }
}

export const isLocalStorage = (storage: PersistStorage | undefined): boolean =>
  !storage || isGlobal('localStorage', storage)

export const isSessionStorage = (storage: PersistStorage | undefined): boolean =>
  !!storage && isGlobal('sessionStorage', storage)

/** Reads all these items at once, and gives those that are there. */
export function* readAll(storage: PersistStorage, keys: string[]): Steps<Map<string, string>> {
  const answers = keys.map((key) => storage.getItem(key))
  const texts = (yield answers.some(isThenable) ? Promise.all(answers) : answers) as unknown[]
  // A storage that gave something other than text takes it back as it is.
  const entries = keys.map((key, at) => [key, texts[at] as string] as const)
  return new Map(entries.filter(([, text]) => (text ?? undefined) !== undefined))
}

export function* removeAll(storage: PersistStorage, keys: string[]): Steps {
  for (const key of (yield* readAll(storage, keys)).keys()) yield storage.removeItem(key)
}
