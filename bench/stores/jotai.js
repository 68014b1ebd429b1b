import { atom, createStore, Provider, useAtomValue } from 'jotai'
import { createElement } from 'react'

export function create(rows) {
  const store = createStore()
  const atoms = rows.map((row) => atom(row))
  return {
    provide: (app) => createElement(Provider, { store }, app),
    useRow: (index) => useAtomValue(atoms[index]).value,
    write: (index, value) => store.set(atoms[index], { value }),
  }
}
