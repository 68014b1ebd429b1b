import { Map } from 'immutable'
import { flow } from 'tide-machine'
import type { Tide } from 'tide-machine'
import { assertEvent, assign, setup } from 'xstate'
import { HttpError, messageOf } from '../shared/backend'
import type { Card, Quote } from './server'
import { services } from './services'
import { subtotal } from './state'
import type { State } from './state'

interface Order {
  /** Made before any payment starts, so that every try at paying sends the same one. */
  orderId: string
  tryId: string
  expiresAt: number
  quote: Quote | null
  /** The address as it was checked and quoted for. */
  address: State['address'] | null
  paid: number | null
  problem: string | null
}

type CheckoutEvent =
  | { type: 'reserve' | 'submitAddress' | 'countryChanged' | 'requote' | 'back' }
  | { type: 'pay'; card: Card }
  | { type: 'confirm'; code: string }

export default flow((tide: Tide<State>) => {
  const paymentFor = ({ orderId, tryId, quote }: Order) => ({
    orderId,
    tryId,
    amount: tide.get(subtotal) + (quote?.price ?? 0),
  })

  return setup({
    types: {} as { context: Order; events: CheckoutEvent },
    actors: services,
    guards: {
      needsCode: (_, paid: number | null) => paid === null,
      isUnanswered: ({ event }) => 'error' in event && !(event.error instanceof HttpError),
      hasItems: () => tide.get(subtotal) > 0,
      isAddressStale: ({ context }) => !Map(context.address ?? {}).equals(Map(tide.get('address'))),
      isQuoteStale: ({ context: { quote } }) =>
        !!quote && quote.country !== tide.get('address.country'),
    },
    // The time that is left, because the state is entered again after a decline or a reload.
    delays: { reservation: ({ context }) => Math.max(0, context.expiresAt - Date.now()) },
    actions: {
      showProblem: assign({
        problem: ({ event }) => ('error' in event ? messageOf(event.error) : null),
      }),
      clearProblem: assign({ problem: null }),
      nameTry: assign({ tryId: () => crypto.randomUUID() }),
      clearQuote: assign({ quote: null }),
      keepAddress: assign({ address: () => tide.get('address') }),
      emptyCart: () => tide.set('cart', (cart) => cart.map(() => 0)),
    },
  }).createMachine({
    id: 'checkout',
    context: () => ({
      orderId: crypto.randomUUID(),
      tryId: '',
      expiresAt: 0,
      quote: null,
      address: null,
      paid: null,
      problem: null,
    }),
    initial: 'cart',
    states: {
      cart: {
        entry: 'clearQuote',
        on: { reserve: { guard: 'hasItems', target: 'reserving' } },
      },
      reserving: {
        entry: 'clearProblem',
        invoke: {
          src: 'reserve',
          onDone: {
            target: 'reserved',
            actions: assign({ expiresAt: ({ event }) => event.output }),
          },
          onError: { target: 'cart', actions: 'showProblem' },
        },
      },
      reserved: {
        after: { reservation: { target: 'expired', actions: 'clearProblem' } },
        initial: 'delivery',
        states: {
          delivery: {
            type: 'parallel',
            states: {
              address: {
                initial: 'editing',
                states: {
                  editing: { on: { submitAddress: 'checking' } },
                  checking: {
                    entry: 'clearProblem',
                    invoke: {
                      src: 'checkAddress',
                      onDone: 'valid',
                      onError: { target: 'editing', actions: 'showProblem' },
                    },
                  },
                  valid: { type: 'final' },
                },
              },
              shipping: {
                invoke: { src: 'watchCountry' },
                on: { countryChanged: '.quoting' },
                // A reload during a new quote brings back the old one, beside the new country.
                always: { guard: 'isQuoteStale', target: '.quoting' },
                initial: 'quoting',
                states: {
                  quoting: {
                    entry: 'clearQuote',
                    invoke: {
                      src: 'quote',
                      onDone: {
                        target: 'quoted',
                        actions: assign({ quote: ({ event }) => event.output }),
                      },
                      onError: 'failed',
                    },
                  },
                  failed: { on: { requote: 'quoting' } },
                  quoted: { type: 'final' },
                },
              },
            },
            onDone: { target: 'card', actions: 'keepAddress' },
            on: { back: { target: '#checkout.cart', actions: 'clearProblem' } },
          },
          card: {
            exit: 'clearProblem',
            on: {
              // A reload just after going back resumes here, with an address that may have changed.
              pay: [
                { guard: 'isAddressStale', target: 'delivery' },
                { target: '#checkout.paying' },
              ],
              back: 'delivery',
            },
          },
        },
      },
      // Outside `reserved`, so that the reservation cannot expire under a payment. It takes no
      // `pay`, so a second click is refused.
      paying: {
        entry: 'nameTry',
        initial: 'charging',
        on: { back: '.cancelling' },
        states: {
          charging: {
            invoke: {
              src: 'charge',
              input: ({ context, event }) => {
                assertEvent(event, 'pay')
                return { ...paymentFor(context), card: event.card }
              },
              onDone: [
                {
                  guard: { type: 'needsCode', params: ({ event }) => event.output },
                  target: 'challenged',
                },
                {
                  target: '#checkout.paid',
                  actions: assign({ paid: ({ event }) => event.output }),
                },
              ],
              onError: [
                // The server may have charged, and the user may never try again.
                { guard: 'isUnanswered', target: 'cancelling', actions: 'showProblem' },
                { target: '#checkout.reserved.card', actions: 'showProblem' },
              ],
            },
          },
          challenged: { tags: 'challenge', exit: 'clearProblem', on: { confirm: 'confirming' } },
          confirming: {
            tags: 'challenge',
            invoke: {
              src: 'confirm',
              input: ({ context, event }) => {
                assertEvent(event, 'confirm')
                return { ...paymentFor(context), code: event.code }
              },
              onDone: {
                target: '#checkout.paid',
                actions: assign({ paid: ({ event }) => event.output }),
              },
              onError: { target: 'challenged', actions: 'showProblem' },
            },
          },
          // Aborting a request does not undo it: the server may have charged already.
          cancelling: {
            on: { back: undefined },
            invoke: {
              src: 'cancelPayment',
              input: ({ context }) => paymentFor(context),
              onDone: '#checkout.reserved.card',
              onError: {
                target: '#checkout.reserved.card',
                actions: assign({
                  problem: 'We could not cancel the payment. Paying again will not charge twice.',
                }),
              },
            },
          },
        },
      },
      expired: { on: { reserve: 'reserving', back: 'cart' } },
      paid: { type: 'final', entry: 'emptyCart' },
    },
  })
})
