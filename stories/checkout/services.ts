import { action, fromHandler, fromPath } from 'tide-machine'
import type { Card, Payment } from './server'
import type { Context } from './tide'

/** What the machine invokes. Leaving a state aborts the signal of its service. */
export const services = {
  reserve: fromHandler((_: void, { api, get, signal }: Context) =>
    api.reserve(get('cart'), signal),
  ),
  checkAddress: fromHandler((_: void, { api, get, signal }: Context) =>
    api.checkAddress(get('address'), signal),
  ),
  watchCountry: fromPath('address.country', 'countryChanged'),
  quote: fromHandler((_: void, { api, get, signal }: Context) =>
    api.quote(get('address.country'), signal),
  ),
  charge: fromHandler(({ card, ...payment }: Payment & { card: Card }, { api, signal }: Context) =>
    api.charge(payment, card, signal),
  ),
  confirm: fromHandler(
    ({ code, ...payment }: Payment & { code: string }, { api, signal }: Context) =>
      api.confirm(payment, code, signal),
  ),
  cancelPayment: fromHandler(
    action({ retry: 2 }, (payment: Payment, { api, signal }: Context) =>
      api.cancelPayment(payment, signal),
    ),
  ),
}
