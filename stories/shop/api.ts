import { createBackend } from '../shared/backend'
import type { Cart } from './state'

export const backend = createBackend({ orders: 1000 })

let lastOrder = 1040

/** Resolves to the order's number. */
export function postOrder(cart: Cart) {
  const detail = cart.map((count, id) => `${count} ${id}`).join(', ')
  return backend.request('orders', detail, () => ++lastOrder)
}
