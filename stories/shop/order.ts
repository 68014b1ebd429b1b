// A lazy tide-fire module: this file is a chunk of its own, fetched at its first fire.
import { postOrder } from './api'
import type { Context } from './tide'

export async function place(_: void, { get, set, tide }: Context) {
  const cart = get('cart')
  const number = await postOrder(cart)
  // Only what was ordered leaves the cart: more may have been added meanwhile.
  for (const [id, count] of cart) {
    tide.actions.cart.take(id, count)
    set(['products', id, 'stock'], (stock = 0) => stock - count)
  }
  set('receipt', `Order ${number} is on its way.`)
}
