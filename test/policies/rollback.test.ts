import { action } from 'tide-machine'
import { expect, test, vi } from 'vitest'
import { manual, setUp, tick } from '../support/helpers'

const boom = new Error('boom')

/** `begin(write)` fires an optimistic call that makes that write, and returns the ways to end it. */
function optimistic(state, options = {}) {
  const { handler, runs } = manual((write, context) => write(context))
  const store = setUp({
    state,
    actions: { a: { run: action({ rollback: true, ...options }, handler) } },
  })
  function begin(write) {
    store.tide.fire('a.run', write)
    const run = runs.at(-1)
    return { keep: () => (run.resolve(), tick()), fail: () => (run.reject(boom), tick()) }
  }
  return {
    ...store,
    begin,
    runs,
    skipped: () => store.errors.filter(({ action }) => !action).map(({ error }) => error),
  }
}

const add =
  (n) =>
  ({ set }) =>
    set('n', (value) => value + n)

test.each([
  [
    ['a', 'fail', 110],
    ['b', 'keep', 110],
  ],
  [
    ['b', 'keep', 111],
    ['a', 'fail', 110],
  ],
  [
    ['a', 'fail', 110],
    ['b', 'fail', 100],
  ],
  [
    ['b', 'fail', 101],
    ['a', 'fail', 100],
  ],
  [
    ['a', 'keep', 111],
    ['b', 'fail', 101],
  ],
])('overlapping calls lose only their own writes: %j, %j', async (...steps) => {
  const { tide, begin } = optimistic({ n: 0 })
  const calls = { a: begin(add(1)), b: begin(add(10)) }
  add(100)(tide)
  for (const [name, end, n] of steps) {
    await calls[name][end]()
    expect(tide.get('n')).toBe(n)
  }
})

test('a cancelled call’s sets and removes are taken out, and subscribers hear of it once', () => {
  const state = { n: 0, list: ['a', 'b'] }
  const { tide, begin } = optimistic(state)
  begin(({ set, remove }) => (set('n', 1), remove('list.0')))
  begin(add(5))
  const heard = vi.fn()
  tide.subscribe([], heard)
  tide.cancel()
  expect(tide.get()).toBe(state)
  expect(heard).toHaveBeenCalledTimes(1)
})

test('another’s write of the same value survives', async () => {
  const { tide, begin } = optimistic({ n: 0 })
  const call = begin(({ set }) => set('n', 1))
  tide.set('n', 1)
  await call.fail()
  expect(tide.get('n')).toBe(1)
})

test.each([
  ['through null', null, (tide) => tide.set('card.likes', 1)],
  ['inside a rolled-back entry', undefined, (tide) => tide.set('card.likes', 1)],
  [
    'whose updater throws',
    undefined,
    (tide) => tide.set('card', (card) => ({ title: card.title })),
  ],
])('a write %s is skipped and reported, and later ones are replayed', async (_, card, write) => {
  const { tide, begin, skipped } = optimistic({ n: 0, card })
  const call = begin(({ set }) => set('card', { title: 'new' }))
  write(tide)
  tide.set('n', 1)
  await call.fail()
  expect(tide.get()).toEqual({ n: 1, card })
  expect(skipped()).toHaveLength(1)
})

test('a parent that was only created on the way is created again', async () => {
  const { tide, begin, skipped } = optimistic({})
  const call = begin(({ set }) => set('likes.a', 1))
  tide.set('likes.b', 2)
  await call.fail()
  expect([tide.get(), skipped()]).toEqual([{ likes: { b: 2 } }, []])
})

test('a retry starts without the failed attempt’s writes', async () => {
  const { tide, begin, clock, runs } = optimistic({ n: 0 }, { retry: { times: 1, delay: 5 } })
  await begin(add(1)).fail()
  expect(tide.get('n')).toBe(0)
  clock.increment(5)
  runs[1].resolve()
  await tick()
  expect(tide.get('n')).toBe(1)
})

test('the next call in a queue, and onError, see the state without the failed writes', async () => {
  const seen = []
  const { handler, runs } = manual((_, context) => (seen.push(context.get('n')), add(1)(context)))
  const run = action({ rollback: true, concurrency: 'queue' }, handler)
  const { tide } = setUp({
    state: { n: 0 },
    actions: { a: { run } },
    onError: () => seen.push(tide.get('n')),
  })
  tide.fire('a.run')
  tide.fire('a.run')
  runs[0].reject(boom)
  await tick()
  expect(seen).toEqual([0, 0, 0])
})

test('a reset is not undone by a rollback', async () => {
  const { tide, begin } = optimistic({ n: 0 })
  tide.set('n', 5)
  await begin((context) => (add(1)(context), context.reset(), add(2)(context))).fail()
  expect(tide.get('n')).toBe(0)
})

test('updaters from before or after the open calls never run again', async () => {
  const { tide, begin } = optimistic({ n: 0 })
  const updater = vi.fn((n) => n + 100)
  await begin(add(1)).keep()
  tide.set('n', updater)
  await begin(add(1)).fail()
  expect(updater).toHaveBeenCalledTimes(1)
})

test.each([
  ['an updater', ({ set }) => set('cart.items', (items) => [...items, 'book'])],
  ['a value', ({ set }) => set('cart.items.0', 'pen')],
  ['a removal', ({ remove }) => remove('cart.items.0')],
  ['a new parent', ({ set }) => set('cart.gift.note', 'Hi')],
])('%s elsewhere keeps its very result, so no one there sees a change', async (_, write) => {
  const { tide, begin } = optimistic({ n: 0, cart: { items: ['cup'] } })
  const [first, second] = [begin(add(1)), begin(add(10))]
  write(tide)
  const cart = tide.get('cart')
  await first.fail()
  await second.fail()
  expect(tide.get('cart')).toBe(cart)
  expect(tide.get('n')).toBe(0)
})

test('calls that are cancelled together are taken out in one replay', () => {
  const { tide, begin, skipped } = optimistic({ n: 0, cards: {} })
  const updater = vi.fn((n) => n + 100)
  begin(({ set }) => set('cards.a', { title: '' }))
  begin(({ set }) => set('cards.a.title', 'Typed'))
  for (let count = 0; count < 50; count++) begin(add(1))
  tide.set('n', updater)
  tide.cancel()
  expect(tide.get()).toEqual({ n: 100, cards: {} })
  expect(updater).toHaveBeenCalledTimes(2)
  expect(skipped()).toEqual([])
})
