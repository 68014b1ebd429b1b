import { HttpError } from '../shared/backend'
import type { Country, State } from './state'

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
  /** Names one try at paying, so that cancelling it stops no later one. */
  tryId: string
  amount: number
}

/** The server's books: the amount charged for each order. */
export interface Ledger {
  get(orderId: string): number | undefined
  set(orderId: string, amount: number): void
  delete(orderId: string): void
}

export function createServer(ledger: Ledger) {
  // A cancellation can overtake the charge that it is meant for.
  const cancelled = new Set<string>()

  /** Asking again changes nothing, and another amount replaces the earlier charge. */
  function chargeOnce({ orderId, tryId, amount }: Payment): number {
    if (cancelled.has(tryId)) throw new HttpError(409, 'This payment was cancelled. Go back.')
    ledger.set(orderId, amount)
    return amount
  }

  return {
    /** Gives the time at which the goods are released again. */
    reserve: (_cart: State['cart']) => Date.now() + RESERVATION_MS,
    checkAddress({ postcode }: State['address']) {
      if (!/\d/.test(postcode)) throw new HttpError(422, `There is no postcode “${postcode}”.`)
    },
    quote: (country: Country): Quote => ({ country, price: SHIPPING[country] }),
    /** Gives the amount charged for the order, or `null` if the bank wants a code. */
    charge(payment: Payment, card: Card) {
      if (ledger.get(payment.orderId) !== payment.amount) {
        if (card === '0002') throw new HttpError(402, 'Your card was declined. Try another one.')
        if (card === '3155') return null
      }
      return chargeOnce(payment)
    },
    confirm(payment: Payment, code: string) {
      if (code !== BANK_CODE) throw new HttpError(422, 'That code is wrong.')
      return chargeOnce(payment)
    },
    cancelPayment({ orderId, tryId }: Payment) {
      cancelled.add(tryId)
      ledger.delete(orderId)
    },
  }
}
