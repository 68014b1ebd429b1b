// For an app that keeps its server data in TanStack Query, and uses flows for the rest.
import type { QueryClient } from '@tanstack/query-core'
import { fromHandler } from 'tide-machine'
import { assign, setup } from 'xstate'

export interface CartApi {
  cart(signal: AbortSignal): Promise<{ total: number }>
  pay(total: number, signal: AbortSignal): Promise<void>
}

export const createPayment = (client: QueryClient, api: CartApi) =>
  setup({
    types: {} as { context: { total: number }; events: { type: 'pay' } },
    actors: {
      // The request is shared with `useQuery`, so it takes TanStack's signal and not the service's.
      readCart: fromHandler(() =>
        client.fetchQuery({ queryKey: ['cart'], queryFn: ({ signal }) => api.cart(signal) }),
      ),
      pay: fromHandler(async (total: number, { signal }) => {
        // Also after a failure, which may have reached the server.
        await api.pay(total, signal).finally(() => client.invalidateQueries({ queryKey: ['cart'] }))
      }),
    },
  }).createMachine({
    context: { total: 0 },
    initial: 'idle',
    states: {
      idle: { on: { pay: 'reading' } },
      reading: {
        invoke: {
          src: 'readCart',
          onDone: { target: 'paying', actions: assign(({ event }) => event.output) },
          onError: 'idle',
        },
      },
      paying: {
        invoke: {
          src: 'pay',
          input: ({ context }) => context.total,
          onDone: 'paid',
          onError: 'idle',
        },
      },
      paid: { type: 'final' },
    },
  })
