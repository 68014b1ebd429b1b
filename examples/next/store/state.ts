import { OrderedMap, Record, Set } from 'immutable'

export const Book = Record({ title: '', due: new Date(0) })
export type Book = ReturnType<typeof Book>

/** Every kind of Record in the state, for `serialize` and `deserialize`. */
export const records = { Book }

export const state = {
  reader: null as { name: string; note: string } | null,
  loans: OrderedMap<string, Book>(),
  /** The ids of the loans that the reader has marked as read. */
  read: Set<string>(),
  theme: 'light' as 'light' | 'dark',
}
export type State = typeof state
