import { hash } from '../data/removed'
import { isLocalStorage } from '../storage/storage'
import type { PersistStorage } from '../storage/storage'
import { randomId } from './replica'
import type { ResetState } from './resets'

/**
 * What a tab tells the others of a save, or leaves beside the item. It is a reason to look at storage.
 * Its texts count only if that lacks them, and is known to be the sender's storage.
 */
export interface Note {
  at: number
  /** The sender's option `version`. */
  version: number
  /** The item's id, and the storage as far as it can be told without one. */
  id: string
  place?: string
  /** The `markOfText` of the item that the sender last saw in storage. */
  over?: string
  /** That item, and the sender's own. */
  from?: string
  to?: string
  isStored?: boolean
  /** The key under which the sender has left this note, or at least the id. */
  key?: string
  /** The key that the sender would leave a note under. */
  slot?: string
  /** Of the reset in `to`. */
  state?: ResetState
  /** It does nothing but name the slot. */
  greeting?: 'hello' | 'welcome' | 'moved'
  /** Asks for the version that has these changes of each tab. */
  wants?: [tab: string, count: number][]
  /** `to` is such a version. */
  isAnswer?: boolean
}

/** Enough to tell an item from the others of its storage, whose ends all differ. */
export const markOfText = (text: string | undefined): string | undefined =>
  typeof text === 'string' ? hash(text.length + text.slice(-300)) : undefined

/** The texts follow as they are, so that a big item is not escaped and parsed again. */
export function writeNote({ from = '', to = '', ...rest }: Partial<Note>): string {
  return `${JSON.stringify([from.length, rest])}\n${from}${to}`
}

export function readNote(text: unknown): Note | undefined {
  try {
    const body = (text as string).indexOf('\n') + 1
    const [length, rest] = JSON.parse((text as string).slice(0, body)) as [number, Note]
    const [from, to] = [
      (text as string).slice(body, body + length),
      (text as string).slice(body + length),
    ]
    return { ...rest, from: from || undefined, to: to || undefined }
  } catch {
    return undefined
  }
}

/** Storage cannot be listed, so notes have a few fixed keys. */
export const noteKeys = (key: string): string[] =>
  [1, 2, 3, 4, 5, 6, 7, 8].map((at) => `${key}.tab.${at}`)

const places = new WeakMap<object, string>()
export const LOCAL = 'localStorage'

/** All tabs have the same `localStorage`. Any other is known to be the same only if it is one object. */
export function placeOf(storage: PersistStorage | undefined): string {
  if (isLocalStorage(storage)) return LOCAL
  if (!places.has(storage!)) places.set(storage!, randomId())
  return places.get(storage!)!
}
