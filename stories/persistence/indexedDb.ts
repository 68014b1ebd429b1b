import { createStore, del, get, promisifyRequest } from 'idb-keyval'
import type { PersistStorage } from 'tide-machine/persist'

const store = createStore('notebook', 'items')

export const indexedDb: PersistStorage = {
  getItem: (key) => get(key, store),
  removeItem: (key) => del(key, store),
  setItem: (key, text) =>
    store('readwrite', (items) => {
      items.put(text, key)
      // A page that is going away does not live to see the transaction commit by itself.
      items.transaction.commit()
      return promisifyRequest(items.transaction)
    }),
}
