import { Map } from 'immutable'
import { fromHandler, fromPath } from 'tide-machine'
import { expect, vi } from 'vitest'
import { assign, createMachine, setup } from 'xstate'
import { manual, tick } from '../support/helpers'
import { memoryStorage, start } from './support'

export function checkout({ context = {}, review = {}, charge } = {}) {
  const { handler, runs } = manual()
  const entered = vi.fn()
  const machine = setup({
    actors: { charge: charge ?? fromHandler(handler) },
    delays: { hold: ({ context }) => context.hold },
  }).createMachine({
    id: 'checkout',
    context: { items: Map(), changes: 0, hold: 60_000, ...context },
    initial: 'cart',
    output: ({ context }) => context.items,
    states: {
      cart: { on: { next: { target: 'review', actions: assign({ items: Map({ tea: 2 }) }) } } },
      review: {
        entry: entered,
        invoke: { src: fromPath('count', 'counted') },
        after: { hold: 'cart' },
        on: {
          pay: 'paying',
          counted: { actions: assign({ changes: ({ context }) => context.changes + 1 }) },
        },
        ...review,
      },
      paying: { invoke: { src: 'charge', onDone: 'paid', onError: 'review' } },
      paid: { type: 'final' },
    },
  })
  return { machine, runs, entered }
}

export const counter = createMachine({
  context: { n: 0 },
  on: { up: { actions: assign({ n: ({ context }) => context.n + 1 }) } },
})

export function open(storage, flow) {
  const app = start(storage, { state: { count: 0 }, actions: { flow }, flows: ['flow'] })
  const snapshot = () => app.tide.actor.getSnapshot().children.flow.getSnapshot()
  return { ...app, snapshot, fire: (type) => app.tide.fire(`flow.${type}`) }
}

/** The storage that is left after these events. */
export async function after(machine, ...events) {
  const storage = memoryStorage()
  const app = open(storage, machine)
  events.forEach(app.fire)
  await tick()
  app.tide.stop()
  expect(app.errors).toEqual([])
  return storage
}
