import { action, fromHandler, fromPath } from 'tide-machine'
import * as api from './api'
import type { Card, Payment } from './api'
import type { Context } from './tide'

/** What the machine invokes. Leaving a state aborts the signal of its service. */
export const services = {
  reserve: fromHandler((_: void, { get, signal }: Context) => api.reserve(get('cart'), signal)),
  checkAddress: fromHandler((_: void, { get, signal }: Context) =>
    api.checkAddress(get('address'), signal),
  ),
  watchCountry: fromPath('address.country', 'countryChanged'),
  quote: fromHandler((_: void, { get, signal }: Context) =>
    api.quote(get('address.country'), signal),
  ),
  charge: fromHandler(({ card, ...payment }: Payment & { card: Card }, { signal }: Context) =>
    api.charge(payment, card, signal),
  ),
  confirm: fromHandler(({ code, ...payment }: Payment & { code: string }, { signal }: Context) =>
    api.confirm(payment, code, signal),
  ),
  cancelPayment: fromHandler(
    action({ retry: 2 }, (orderId: string, { signal }: Context) =>
      api.cancelPayment(orderId, signal),
    ),
  ),
}
