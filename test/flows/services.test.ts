import { action, fromHandler, isCancelled } from 'tide-machine'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { assign, createActor, createMachine, setup, spawnChild } from 'xstate'
import { manual, rejection, setUp, tick } from '../support/helpers'

beforeEach(() => void vi.spyOn(console, 'warn'))
afterEach(() => expect(console.warn).not.toHaveBeenCalled())

const boom = new Error('boom')

function checkout(charge, receipt = () => {}) {
  return setup({
    actors: { charge: fromHandler(charge), receipt: fromHandler(receipt) },
  }).createMachine({
    context: {},
    initial: 'cart',
    on: { note: { actions: assign({ noted: true }) } },
    states: {
      cart: { on: { pay: 'paying' } },
      paying: {
        on: { back: 'cart' },
        invoke: {
          src: 'charge',
          input: ({ event }) => event.card,
          onDone: { target: 'mailing', actions: assign({ output: ({ event }) => event.output }) },
          onError: { target: 'declined', actions: assign({ error: ({ event }) => event.error }) },
        },
      },
      mailing: { invoke: { src: 'receipt', onDone: 'done' } },
      declined: {},
      done: { type: 'final' },
    },
  })
}

test('a fire waits for the whole chain of services, and for no older one', async () => {
  const [charge, receipt] = [manual(), manual()]
  const { tide } = setUp({ actions: { shop: checkout(charge.handler, receipt.handler) } })
  const paid = tide.fire('shop.pay', { card: '42' })
  expect((await tide.fire('shop.note')).value).toBe('paying')
  charge.runs[0].context.set('card', charge.runs[0].data)
  charge.runs[0].resolve('ok')
  await tick()
  expect(tide.status('shop.pay').status).toBe('pending')
  receipt.runs[0].resolve()
  expect(await paid).toMatchObject({ value: 'done', context: { output: 'ok' } })
  expect(tide.get('card')).toBe('42')
})

test('services that return at once are waited for too', async () => {
  const { tide } = setUp({ actions: { shop: checkout(() => 'ok') } })
  expect((await tide.fire('shop.pay')).value).toBe('done')
})

test('a failure that the machine takes is its outcome, not an error of the app', async () => {
  const { tide, errors } = setUp({ actions: { shop: checkout(() => Promise.reject(boom)) } })
  expect(await tide.fire('shop.pay')).toMatchObject({ value: 'declined', context: { error: boom } })
  expect(errors).toEqual([])
})

test('a failure that it does not take crashes it', async () => {
  const { tide, errors } = setUp({
    actions: {
      shop: checkout(
        () => {},
        () => Promise.reject(boom),
      ),
    },
  })
  expect(await rejection(tide.fire('shop.pay'))).toBe(boom)
  expect(errors).toEqual([{ error: boom, action: 'shop.pay' }])
})

test.each([
  ['plain', (handler) => handler],
  ['optimistic', (handler) => action({ rollback: true }, handler)],
])('leaving the state cancels a %s service and what it fired', async (kind, withPolicy) => {
  const { handler, runs } = manual((_, { set }) => set('n', 1))
  const { tide } = setUp({
    state: { n: 0 },
    actions: { shop: checkout(withPolicy(handler)), a: { wait: manual().handler } },
  })
  const paid = tide.fire('shop.pay')
  const child = runs[0].context.fire('a.wait')
  tide.fire('shop.back')
  runs[0].context.set('n', 2)
  expect((await paid).value).toBe('cart')
  expect(isCancelled(await rejection(child))).toBe(true)
  expect([runs[0].context.signal.aborted, tide.get('n')]).toEqual([true, kind === 'plain' ? 1 : 0])
})

test('a service keeps its policy, and middleware sees each attempt but no event', async () => {
  const names = []
  const charge = action(
    { retry: { times: 1, delay: 10 } },
    vi.fn(() => 'ok').mockRejectedValueOnce(boom),
  )
  const middleware = [(handler, name) => (names.push(name), handler)]
  const { tide, clock } = setUp({ actions: { shop: checkout(charge) }, middleware })
  const paid = tide.fire('shop.pay')
  await tick()
  clock.increment(10)
  expect((await paid).value).toBe('done')
  expect(names).toEqual(['shop.charge', 'shop.charge', 'shop.receipt'])
})

test('a service may be spawned, inline, in a child machine', async () => {
  const names = []
  const ping = async (_, { set }) => (await null, set('pinged', true))
  const child = createMachine({ entry: spawnChild(fromHandler(ping)) })
  const parent = createMachine({ on: { go: { actions: spawnChild(child) } } })
  const { tide } = setUp({
    actions: { parent },
    middleware: [(handler, name) => (names.push(name), handler)],
  })
  await tide.fire('parent.go')
  expect([names, tide.get('pinged')]).toEqual([['parent.ping'], true])
})

test('settled waits for a service that a machine starts by itself', async () => {
  const boot = createMachine({
    invoke: { src: fromHandler(async (_, { set }) => (await tick(), set('up', true))) },
  })
  const { tide } = setUp({ actions: { boot } })
  await tide.settled()
  expect(tide.get('up')).toBe(true)
})

test('cancelling a fire only ends the wait; cancelling all reaches the service', async () => {
  const { handler, runs } = manual()
  const { tide } = setUp({ actions: { shop: checkout(handler) } })
  const paid = tide.fire('shop.pay')
  tide.cancel('shop.pay')
  expect((await rejection(paid)).reason).toBe('aborted')
  expect(runs[0].context.signal.aborted).toBe(false)
  tide.cancel()
  const { value, context } = (await tide.load('shop')).getSnapshot()
  expect([value, isCancelled(context.error)]).toEqual(['declined', true])
})

test.each([
  ['restart', (tide) => tide.restart('shop')],
  ['reset', (tide) => tide.reset()],
  ['stop', (tide) => tide.stop()],
  ['replacing', (tide) => tide.addActions({ shop: checkout(() => {}) })],
])('%s cancels fires and services without the old machine acting on it', async (_, end) => {
  const { handler, runs } = manual()
  const { tide, errors } = setUp({ actions: { shop: checkout(handler) } })
  const old = await tide.load('shop')
  const paid = tide.fire('shop.pay')
  end(tide)
  expect(isCancelled(await rejection(paid))).toBe(true)
  expect(old.getSnapshot()).toMatchObject({ value: 'paying', status: 'stopped' })
  expect([runs[0].context.signal.aborted, errors]).toEqual([true, []])
})

test.each([
  ['at once', (_, { reset, set }) => (reset(), set('bye', true))],
  ['later', async (_, { reset, set }) => (await null, reset(), await null, set('bye', true))],
])('a service that resets the store %s finishes, and its fire resolves', async (_, logout) => {
  const { tide } = setUp({ actions: { shop: checkout(logout) } })
  tide.set('secret', 1)
  expect((await tide.fire('shop.pay')).value).toBe('cart')
  expect(tide.get()).toEqual({ bye: true })
})

test('outside a store, a service fails with an error that says so', () => {
  const actor = createActor(checkout(() => {})).start()
  actor.send({ type: 'pay' })
  expect(actor.getSnapshot().context.error.message).toContain('only inside a store')
})
