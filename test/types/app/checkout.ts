import { expectTypeOf } from 'vitest'
import { flow, fromHandler, fromPath } from 'tide-machine'
import { setup } from 'xstate'
import type { AppTide, Context } from './tide'

async function charge(card: string, { fire }: Context) {
  return { receipt: card, loaded: await fire('todo.load', card) }
}

export default flow((tide: AppTide) =>
  setup({
    types: { events: {} as { type: 'pay'; card: string } },
    actors: { charge: fromHandler(charge), count: fromPath('count', 'counted') },
    guards: { hasItems: () => tide.get('count') > 0 },
    actions: { clear: () => tide.fire('todo.clear') },
  }).createMachine({
    initial: 'cart',
    invoke: { src: 'count' },
    states: {
      cart: { on: { pay: { guard: 'hasItems', target: 'paying' } } },
      paying: {
        invoke: {
          src: 'charge',
          input: ({ event }) => event.card,
          onDone: {
            target: 'cart',
            actions: [
              'clear',
              ({ event }) =>
                void expectTypeOf(event.output).toEqualTypeOf<{
                  receipt: string
                  loaded: number
                }>(),
            ],
          },
        },
      },
    },
  }),
)
