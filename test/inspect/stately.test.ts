import { action, fromHandler } from 'tide-machine'
import { toStately } from 'tide-machine/inspect'
import { expect, test } from 'vitest'
import { createActor, createMachine, setup } from 'xstate'
import { deferred, manual, rejection, setUp, thrownBy, tick } from '../support/helpers'
import { createClient, inspected, payload } from './client'

const todo = {
  add(title, { set }) {
    set('title', title)
    return 'added'
  },
  addTwice: (title, { fire }) => fire('todo.add', title),
  fail() {
    throw new Error('No luck')
  },
}

const checkout = (charge) =>
  setup({ actors: { charge: fromHandler(charge) } }).createMachine({
    id: 'checkout',
    context: { tries: 0 },
    initial: 'cart',
    states: {
      cart: { on: { pay: 'paying' } },
      paying: { invoke: { src: 'charge', input: ({ event }) => event.card, onDone: 'paid' } },
      paid: {},
    },
  })

test("the inspector gets the store's chart, its first state and its modules", async () => {
  const { take, actors } = inspected({
    state: { title: 'a' },
    actions: { todo, checkout: checkout(() => {}) },
  })
  const events = await take()
  expect(actors(events)).toEqual(['store', 'store / todo', 'store / checkout'])
  const [store, , machine] = events.filter(({ type }) => type === '@xstate.actor')
  expect(Object.keys(JSON.parse(store.definition).states)).toEqual(['live', 'rewound'])
  expect(store.snapshot).toMatchObject({ value: 'live', context: { state: { title: 'a' } } })
  expect(JSON.parse(machine.definition).states.cart).toEqual({ on: { pay: 'paying' } })
  expect(machine.snapshot).toMatchObject({ value: 'cart', context: { tries: 0 } })
})

test('the events tell which call fired which, what it wrote and how it ended', async () => {
  const { tide, take, arrows, actors, lastState } = inspected({ actions: { todo } })
  await take()
  await tide.fire('todo.addTwice', 'Milk')
  const events = await take()
  expect(actors(events)).toEqual(['todo / todo.addTwice', 'todo / todo.add'])
  expect(arrows(events)).toEqual([
    'store > todo: todo.addTwice',
    'todo.addTwice > todo: todo.add',
    'todo.add > store: set title',
    'todo.add > todo: todo.add succeeded',
    'todo.addTwice > todo: todo.addTwice succeeded',
  ])
  expect(payload(events, 'todo.add')).toEqual({ type: 'todo.add', data: 'Milk' })
  expect(payload(events, 'set title')).toMatchObject({ path: ['title'], value: 'Milk' })
  expect(payload(events, 'todo.add succeeded').result).toBe('added')
  expect(lastState(events)).toEqual({ title: 'Milk' })
})

test('bare writes, restarts and resets have readable names', async () => {
  const { tide, take, arrows } = inspected({ actions: { todo } })
  await take()
  tide.set('a.b', 1)
  tide.remove('a.b')
  tide.restart('todo')
  tide.reset()
  expect(arrows(await take())).toEqual([
    ' > store: set a.b',
    ' > store: remove a.b',
    ' > store: stop todo',
    ' > store: start todo',
    ' > store: reset',
  ])
})

test('a failure comes with its error, and an unknown action is told too', async () => {
  const { tide, take, arrows } = inspected({ actions: { todo } })
  await take()
  await rejection(tide.fire('todo.fail'))
  await rejection(tide.fire('todo.ad'))
  const events = await take()
  expect(arrows(events)).toContain('todo.fail > todo: todo.fail failed')
  expect(payload(events, 'todo.fail failed').error).toEqual({ name: 'Error', message: 'No luck' })
  expect(payload(events, 'todo.ad failed').error.code).toBe('unknown-action')
})

test('a lazy module appears as it loads, and its loader shows no insides', async () => {
  const gate = deferred()
  const { tide, take, actors, arrows, snapshots } = inspected({
    actions: { todo: () => gate.promise },
  })
  expect(actors(await take())).toEqual(['store'])
  const fired = tide.fire('todo.add', 'Milk')
  const loading = await take()
  expect(actors(loading)).toEqual(['store / todo (loader)', 'todo (loader) / import'])
  expect(snapshots(loading, 'todo (loader)').at(-1)).toEqual({
    status: 'active',
    value: 'loading',
    context: {},
  })
  gate.resolve(todo)
  await fired
  const loaded = await take()
  expect(actors(loaded)).toEqual(['store / todo', 'todo / todo.add'])
  expect(arrows(loaded)).toContain('store > todo: todo.add')
  expect(JSON.stringify([loading, loaded].flat().map((it) => it.event))).not.toContain('Function')
})

test('a failed import is told with its error', async () => {
  const { tide, take } = inspected({
    actions: { todo: () => Promise.reject(new Error('Offline')) },
  })
  await rejection(tide.fire('todo.add'))
  const events = await take()
  expect(payload(events, 'import failed').error.message).toBe('Offline')
  expect(payload(events, 'todo.add failed').error.code).toBe('load-failed')
})

test('a call with a policy shows why it waits and why it was cancelled', async () => {
  const { handler, runs } = manual((_, { set }) => set('busy', true))
  const run = action({ debounce: 10, retry: { times: 1, delay: 5 }, rollback: true }, handler)
  const { tide, clock, take, arrows, snapshots } = inspected({ actions: { search: { run } } })
  tide.fire('search.run', 'a')
  expect(snapshots(await take(), 'search.run')[0].value).toBe('debouncing')
  tide.fire('search.run', 'ab')
  clock.increment(10)
  runs[0].reject(new Error('Busy'))
  await tick()
  const events = await take()
  expect(arrows(events)).toEqual([
    'store > search: search.run',
    'search.run > search: search.run cancelled (superseded)',
    ' > search.run: elapsed',
    'search.run > store: set busy',
    'search.run > store: rollback',
    ' > search.run: retry',
  ])
  expect(payload(events, 'rollback').changes).toEqual([{ op: 'remove', path: 'busy' }])
  const last = snapshots(events, 'search.run').at(-1)
  expect(last).toEqual({
    status: 'active',
    value: 'backingOff',
    context: { attempt: 1, debounce: 10 },
  })
})

test("a machine keeps its events' names, and its services are calls", async () => {
  const machine = checkout(async (card, { set }) => set('card', card))
  const { tide, take, actors, arrows, snapshots } = inspected({ actions: { checkout: machine } })
  await take()
  await tide.fire('checkout.pay', { card: 'visa' })
  await rejection(tide.fire('checkout.pay', { card: 'visa' }))
  const events = await take()
  expect(actors(events)).toEqual(['checkout / checkout.charge'])
  expect(arrows(events)).toEqual([
    'store > checkout: pay',
    'checkout.charge > store: set card',
    'checkout.charge > checkout: checkout.charge succeeded',
    'checkout > store: checkout.pay succeeded',
    'store > checkout: pay',
    'checkout > store: checkout.pay cancelled (refused)',
  ])
  expect(snapshots(events, 'checkout').at(-1).value).toBe('paid')
})

test('each snapshot shows its own moment, though the client converts it later', async () => {
  const { tide, take, snapshots } = inspected({ state: { n: 0 }, actions: { todo } })
  const data = { title: 'before' }
  tide.set('n', 1)
  tide.set('n', 2)
  tide.fire('todo.fail', data)
  data.title = 'after'
  const events = await take()
  expect(events[0].snapshot.context.state).toEqual({ n: 0 })
  expect(snapshots(events, 'store').map(({ context }) => context.state.n)).toEqual([0, 1, 2])
  expect(payload(events, 'todo.fail').data).toEqual({ title: 'before' })
})

test('an inspector that comes late learns of the actors that exist', async () => {
  const [wait, charge] = [manual(), manual()]
  const { tide } = setUp({
    actions: { jobs: { wait: wait.handler }, checkout: checkout(charge.handler) },
  })
  tide.fire('jobs.wait')
  tide.fire('checkout.pay', {})
  const { inspector, take, actors, arrows } = createClient()
  tide.actor.system.inspect(toStately(inspector))
  tide.set('n', 1)
  wait.runs[0].resolve()
  await tick()
  const events = await take()
  expect(actors(events)).toEqual([
    'store',
    'store / jobs',
    'store / checkout',
    'checkout / checkout.charge',
    'jobs / jobs.wait',
  ])
  expect(arrows(events)[0]).toBe(' > store: set n')
  expect(arrows(events)).toContain('jobs.wait > jobs: jobs.wait succeeded')
})

test('an inspector that has left is told nothing, and each outcome once when it is back', async () => {
  const wait = manual()
  const { tide } = setUp({ actions: { jobs: { wait: wait.handler, run: () => 'private' } } })
  const { inspector, take, arrows } = createClient()
  const inspect = toStately(inspector)
  const subscription = tide.actor.system.inspect(inspect)
  const waiting = tide.fire('jobs.wait')
  expect(await take()).not.toEqual([])

  subscription.unsubscribe()
  wait.runs[0].resolve('private')
  await waiting
  await tide.fire('jobs.run')
  await rejection(tide.fire('jobs.nope'))
  expect(await take()).toEqual([])

  tide.actor.system.inspect(inspect)
  await tide.fire('jobs.run')
  expect(arrows(await take()).slice(1)).toEqual(['jobs.run > jobs: jobs.run succeeded'])
})

test('two inspectors of one store are told the same as one alone', async () => {
  const [alone, first, second] = [
    inspected({ actions: { todo } }),
    inspected({ actions: { todo } }),
    createClient(),
  ]
  first.tide.actor.system.inspect(toStately(second.inspector))
  await Promise.all([alone.take(), first.take()])
  await Promise.all([alone.tide.fire('todo.add', 'Milk'), first.tide.fire('todo.add', 'Milk')])
  const told = alone.arrows(await alone.take())
  expect(told.at(-1)).toContain('todo.add succeeded')
  expect(first.arrows(await first.take())).toEqual(told)
  expect(second.arrows(await second.take()).slice(1)).toEqual(told.slice(1))
})

test('two stores can share one inspector', async () => {
  const { inspector, take } = createClient()
  const inspect = toStately(inspector)
  const stores = [setUp({ inspect }), setUp({ inspect })].map(({ tide }) => tide)
  await take()
  stores.forEach((tide, index) => tide.set('n', index))
  const writes = (await take()).filter(({ type }) => type === '@xstate.event')
  expect(writes.map(({ rootId, event }) => [rootId, event.value])).toEqual(
    stores.map((tide, index) => [tide.actor.sessionId, index]),
  )
})

test('a callback is an inspector too, and what it throws is reported', async () => {
  const failure = new Error('Broken inspector')
  const inspect = toStately({
    inspect(event) {
      if (event.type === '@xstate.event' && event.event.type === 'set title') throw failure
    },
  })
  const { tide, errors } = setUp({ actions: { todo }, inspect })
  await tide.fire('todo.add', 'Milk')
  expect(tide.get('title')).toBe('Milk')
  expect(errors).toEqual([{ error: failure }])
})

test('what an async inspector rejects with is reported', async () => {
  const failure = new Error('Offline')
  const inspect = toStately({
    inspect: async ({ type }) => type === '@xstate.actor' && Promise.reject(failure),
  })
  const { errors } = setUp({ inspect })
  await expect.poll(() => errors).toEqual([{ error: failure }])
})

test.each([
  [[undefined], 'bad-option', 'The inspector of toStately must be'],
  [[{ inspect: true }], 'bad-option', 'XState observer or callback'],
  [[{ inspect: { next: 1 } }], 'bad-option', 'XState observer or callback'],
  [[{ inspect: {} }], 'bad-option', 'XState observer or callback'],
  [[{ inspect() {} }, { hidden: [] }], 'bad-option', 'Did you mean "hide"?'],
  [[{ inspect() {} }, { hide: 'a.b' }], 'bad-option', 'an array of paths, not "a.b"'],
  [[{ inspect() {} }, { hide: [5] }], 'bad-option', 'not 5'],
  [[{ inspect() {} }, { hide: ['a..b'] }], 'bad-path', '"" is no key'],
  [[{ inspect() {} }, { maxEntries: 0 }], 'bad-option', 'a whole number from 1, not 0'],
])('bad arguments are refused at once: %j', (args, code, message) => {
  const error = thrownBy(() => toStately(...args))
  expect(error.code).toBe(code)
  expect(error.message).toContain(message)
})

test('an actor that is no store is refused', () => {
  const actor = createActor(createMachine({}), { inspect: toStately({ inspect() {} }) })
  expect(() => actor.start()).toThrow('must be one that createTide returned')
})
