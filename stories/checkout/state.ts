import { OrderedMap } from 'immutable'
import { derive } from 'tide-machine'
import type { Get } from 'tide-machine'

/** Prices are in cents. */
export const products = {
  barometer: { name: 'Brass barometer', price: 6400 },
  tables: { name: 'Tide tables', price: 1200 },
  hat: { name: 'Oilskin hat', price: 2800 },
}
export type ProductId = keyof typeof products

export const countries = ['Sweden', 'Portugal', 'Canada'] as const
export type Country = (typeof countries)[number]

export const state = {
  /** The quantity of each product. */
  cart: OrderedMap<ProductId, number>([
    ['barometer', 1],
    ['tables', 2],
    ['hat', 0],
  ]),
  address: { name: '', street: '', postcode: '', country: 'Sweden' as Country },
}
export type State = typeof state

export const subtotal = derive((get: Get<State>) =>
  get('cart').reduce((sum, quantity, id) => sum + quantity * products[id].price, 0),
)

export function money(cents: number): string {
  return (cents / 100).toLocaleString('en', { style: 'currency', currency: 'EUR' })
}
