import { createBackend, HttpError } from '../shared/backend'
import { ledger } from './ledger'
import { money } from './state'
import type { Country, State } from './state'

export const backend = createBackend({
  reserve: 300,
  address: 300,
  quote: 1000,
  charge: 1000,
  confirm: 300,
  cancel: 300,
})

export const cards = [
  { ending: '4242', outcome: 'is accepted' },
  { ending: '3155', outcome: 'asks for a code' },
  { ending: '0002', outcome: 'is declined' },
] as const
export type Card = (typeof cards)[number]['ending']

export const BANK_CODE = '123456'
const RESERVATION_MS = 2 * 60_000
const SHIPPING: Record<Country, number> = { Sweden: 500, Portugal: 900, Canada: 2400 }

export interface Quote {
  country: Country
  price: number
}

export interface Payment {
  /** The idempotency key: the server charges each order once, however often it is asked. */
  orderId: string
  amount: number
}

/** Resolves to the time at which the goods are released again. */
export function reserve(cart: State['cart'], signal: AbortSignal) {
  const count = cart.reduce((sum, quantity) => sum + quantity, 0)
  return backend.request('reserve', `${count} items`, () => Date.now() + RESERVATION_MS, signal)
}

export function checkAddress({ postcode }: State['address'], signal: AbortSignal) {
  const serve = () => {
    if (!/\d/.test(postcode)) throw new HttpError(422, `There is no postcode “${postcode}”.`)
  }
  return backend.request('address', postcode, serve, signal)
}

export function quote(country: Country, signal: AbortSignal) {
  return backend.request(
    'quote',
    country,
    (): Quote => ({ country, price: SHIPPING[country] }),
    signal,
  )
}

/** Resolves to the amount charged for the order, or to `null` if the bank wants a code. */
export function charge({ orderId, amount }: Payment, card: Card, signal: AbortSignal) {
  const serve = () => {
    if (ledger.amountOf(orderId) !== amount) {
      if (card === '0002') throw new HttpError(402, 'Your card was declined. Try another one.')
      if (card === '3155') return null
    }
    return ledger.chargeOnce(orderId, amount)
  }
  return backend.request('charge', money(amount), serve, signal)
}

export function confirm({ orderId, amount }: Payment, code: string, signal: AbortSignal) {
  const serve = () => {
    if (code !== BANK_CODE) throw new HttpError(422, 'That code is wrong.')
    return ledger.chargeOnce(orderId, amount)
  }
  return backend.request('confirm', money(amount), serve, signal)
}

export function cancelPayment(orderId: string, signal: AbortSignal) {
  return backend.request('cancel', '', () => ledger.refund(orderId), signal)
}
