import { atom, createStore, Provider, useAtomValue } from 'jotai'
import { createElement } from 'react'

export function create(rows) {
  const store = createStore()
  const atoms = Array.isArray(rows)
    ? rows.map((row) => atom(row))
    : Object.fromEntries(Object.entries(rows).map(([id, row]) => [id, atom(row)]))
  return {
    provide: (app) => createElement(Provider, { store }, app),
    useRow: (key) => useAtomValue(atoms[key]).value,
    write: (key, value) => store.set(atoms[key], { value }),
  }
}
