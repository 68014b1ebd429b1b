import { OrderedMap } from 'immutable'
import { query } from 'tide-machine'
import { fetchAccount } from './api'
import { Book } from './state'
import type { Context } from './tide'

export const load = query(
  { fresh: 60_000, timeout: 30_000, has: (name, get) => get('reader.name') === name },
  async (name: string, { set, batch, signal }: Context) => {
    const { reader, loans } = await fetchAccount(name, signal)
    const books = loans.map(({ id, title, due }): [string, Book] => [
      id,
      Book({ title, due: new Date(due) }),
    ])
    batch(() => {
      set('reader', reader)
      set('loans', OrderedMap(books))
    })
  },
)

export function toggleRead(id: string, { set }: Context) {
  set('read', (read) => (read.has(id) ? read.remove(id) : read.add(id)))
}
