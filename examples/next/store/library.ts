import { OrderedMap } from 'immutable'
import { fetchLoans, fetchReader } from './api'
import { Book } from './state'
import type { Context } from './tide'

export async function loadReader(name: string, { set }: Context) {
  set('reader', await fetchReader(name))
}

export async function loadLoans(name: string, { set }: Context) {
  const loans = await fetchLoans(name)
  const books = loans.map(({ id, title, due }): [string, Book] => [
    id,
    Book({ title, due: new Date(due) }),
  ])
  set('loans', OrderedMap(books))
}

export function toggleRead(id: string, { set }: Context) {
  set('read', (read) => (read.has(id) ? read.remove(id) : read.add(id)))
}
