import { createTide } from 'tide-machine'
import type { Ledger } from './server'

const KEY = 'checkout-server'

// A real server outlives a reload of the page, so this one keeps its books in storage.
const state: Record<string, number> = JSON.parse(sessionStorage.getItem(KEY) ?? '{}')
export const charges = createTide({ state })
charges.subscribe([], (all) => sessionStorage.setItem(KEY, JSON.stringify(all)))

export const ledger: Ledger = {
  get: (orderId) => charges.get([orderId]),
  set: (orderId, amount) => charges.set([orderId], amount),
  delete: (orderId) => charges.remove([orderId]),
}
