import { createBackend } from '../shared/backend'
import { ledger } from './ledger'
import { createServer } from './server'
import type { Card, Payment } from './server'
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

const server = createServer(ledger)
const { request } = backend

export const api = {
  reserve(cart: State['cart'], signal: AbortSignal) {
    const count = cart.reduce((sum, quantity) => sum + quantity, 0)
    return request('reserve', `${count} items`, () => server.reserve(cart), signal)
  },
  checkAddress: (address: State['address'], signal: AbortSignal) =>
    request('address', address.postcode, () => server.checkAddress(address), signal),
  quote: (country: Country, signal: AbortSignal) =>
    request('quote', country, () => server.quote(country), signal),
  charge: (payment: Payment, card: Card, signal: AbortSignal) =>
    request('charge', money(payment.amount), () => server.charge(payment, card), signal),
  confirm: (payment: Payment, code: string, signal: AbortSignal) =>
    request('confirm', money(payment.amount), () => server.confirm(payment, code), signal),
  cancelPayment: (payment: Payment, signal: AbortSignal) =>
    request('cancel', '', () => server.cancelPayment(payment), signal),
}
export type Api = typeof api
