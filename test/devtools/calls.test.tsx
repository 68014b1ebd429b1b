// @vitest-environment jsdom
import { List, Map } from 'immutable'
import { action, flow, fromHandler } from 'tide-machine'
import { expect, test } from 'vitest'
import { createMachine, setup } from 'xstate'
import { deferred, manual, setUp, tick } from '../support/helpers'
import { bars, choose, click, clickRows, expectLines, lines, mount, panel } from './panel'
import { press, rows, run, shadow, type, until } from './panel'

const details = () => panel().getByRole('group', { name: 'Details' }).textContent

function watch(app, state = {}, props = {}) {
  const store = setUp({ state, actions: { app } })
  mount(store.tide, props, 'Calls')
  return store
}

test('a bar shows each wait and attempt of a call, and why each attempt failed', async () => {
  const { handler, runs } = manual()
  const save = action({ debounce: 50, retry: { times: 1, delay: 100 } }, handler)
  const { tide, clock } = watch({ save })
  tide.fire('app.save')
  await expectLines(['app.save | debouncing'])
  clock.increment(50)
  await expectLines(['app.save | running'])
  runs[0].reject(new Error('busy'))
  await expectLines(['app.save | backing off'])
  clock.increment(100)
  runs[1].resolve()
  await expectLines(['app.save | success 2 attempts'])
  expect(bars(0)).toEqual(['debouncing', 'attempt 1', 'backing off', 'attempt 2'])
  choose(0)
  expect(details()).toMatch(/attempt 1 [^b]+ Error: busy/)
})

test('it shows keys, why a call waits, and why one was cancelled', async () => {
  const { handler } = manual()
  const modes = ['latest', 'queue', 'drop', 'join']
  const { tide } = watch(
    Object.fromEntries(
      modes.map((concurrency) => [concurrency, action({ concurrency, key: String }, handler)]),
    ),
  )
  for (const mode of modes) [1, 2].forEach(() => tide.fire(`app.${mode}`, 7))
  tide.cancel('app.latest')
  await expectLines([
    'app.latest 7 | cancelled: superseded',
    'app.latest 7 | cancelled: aborted',
    'app.queue 7 | running',
    'app.queue 7 | queued',
    'app.drop 7 | running',
    'app.drop 7 | cancelled: dropped',
    'app.join 7 | running',
    'app.join 7 | joined',
  ])
  type('Filter calls', 'DROPPED')
  expect(lines()).toEqual(['app.drop 7 | cancelled: dropped'])
})

test('a call stands under the one that fired it, and each links to the other', async () => {
  const gate = deferred()
  const { tide } = watch({
    outer: (_, { fire }) => gate.promise.then(() => fire('app.inner', 'from outer')),
    inner() {},
  })
  tide.fire('app.outer')
  tide.fire('app.inner', 'alone')
  gate.resolve()
  await expectLines(['app.outer | success', '↳ app.inner | success', 'app.inner | success'])
  choose(0)
  click('button', 'app.inner')
  expect(rows('Data')).toEqual(['"from outer"'])
  expect(details()).toContain('Fired by app.outer')
})

test('a fire to a lazy machine shows its loading, its service and its snapshot', async () => {
  const [download, charge] = [deferred(), deferred()]
  const { tide } = watch(() => download.promise)
  tide.fire('app.pay')
  await expectLines(['app.pay | loading'])
  download.resolve(
    setup({ actors: { charge: fromHandler(() => charge.promise) } }).createMachine({
      initial: 'cart',
      states: {
        cart: { on: { pay: 'paying' } },
        paying: { invoke: { src: 'charge', onDone: 'paid' } },
        paid: {},
      },
    }),
  )
  await expectLines(['app.pay | running', '↳ app.charge | running'])
  charge.resolve()
  await expectLines(['app.pay | success', '↳ app.charge | success'])
  expect(bars(0)).toEqual(['loading', 'running'])
  choose(0)
  expect(rows('Result')).toContain('value: "paid"')
})

test('the chosen call shows its data, its result and only its own changes', async () => {
  const gate = deferred()
  async function edit({ title }, { set, remove }) {
    set('todo', (todo) => todo.merge({ title, due: 5 }))
    await gate.promise
    remove('tags.0')
    return { saved: true }
  }
  const state = { todo: Map({ title: 'old', done: false }), tags: List(['a']), other: 0 }
  const { tide } = watch({ edit }, state)
  tide.fire('app.edit', { title: 'new' })
  tide.set('other', 1)
  gate.resolve()
  await expectLines(['app.edit | success', 'set other | 1 write'])
  choose(0)
  expect(rows('Data')).toEqual(['title: "new"'])
  expect(rows('Result')).toEqual(['saved: true'])
  expect(rows('Changes')).toEqual([
    'todo.title: "old" → "new"',
    'added todo.due: 5',
    'removed tags.0: "a"',
  ])
})

test('a failed call shows its error with the cause, and its rollback', async () => {
  const like = action({ rollback: true }, (_, { set }) => {
    set('likes', 1)
    throw new TypeError('refused', { cause: 503 })
  })
  const { tide } = watch({ like }, { likes: 0 })
  tide.fire('app.like')
  await expectLines(['app.like | error'])
  choose(0)
  clickRows('Error', 'TypeError: refused')
  expect(rows('Error')).toContain('  cause: 503')
  expect(rows('Error').join()).toContain('stack: "TypeError')
  expect(rows('Changes')).toEqual(['likes: 0 → 1', 'rollback likes: 1 → 0'])
})

test('a batch of bare writes is one line, and a late write names its call', async () => {
  let setLater
  const { tide } = watch({ listen: (_, { set }) => void (setLater = set) }, { a: 0, b: 0 })
  tide.fire('app.listen')
  tide.batch(() => ['a', 'b'].forEach((key) => tide.set(key, 1)))
  tide.set('a', 1)
  setLater('b', 2)
  tide.reset()
  await expectLines([
    'app.listen | success',
    'set a | 2 writes',
    'set b | 1 write',
    'reset | 1 write',
  ])
  choose(2)
  expect(details()).toContain('Written after the end of app.listen')
})

test('a write of a great many changes shows the first, and says so', async () => {
  const { tide } = watch({}, { rows: List(Array(5000).fill(0)) })
  tide.set('rows', (list) => list.map(() => 1))
  await expectLines(['set rows | 1 write'])
  choose(0)
  expect(rows('Changes')).toHaveLength(100)
  expect(details()).toContain('These are the first changes of 1 write.')
})

test('hidden paths are masked in changes, however they are written', async () => {
  const state = { user: { name: 'ada', vault: { pin: 'secret0' } } }
  const { tide } = watch({}, state, { hide: ['user.vault'] })
  tide.set('user.vault.secretKey', 'secret1')
  tide.set('user', { name: 'bob', vault: { pin: 'secret2' } })
  tide.remove('user')
  await expectLines(['set user.vault | 1 write', 'set user | 1 write', 'remove user | 1 write'])
  const masked = 'user.vault: [hidden] → [hidden]'
  const expected = [
    [masked],
    ['user.name: "ada" → "bob"', masked],
    ['removed user: {name: "bob", vault: [hidden]}'],
  ]
  expected.forEach((changes, index) => {
    choose(index)
    expect(rows('Changes')).toEqual(changes)
    expect(shadow().innerHTML).not.toContain('secret')
  })
})

test('the history is bounded, and writes push out neither calls nor unfinished ones', async () => {
  const { tide } = watch({ slow: manual().handler, quick() {} })
  tide.fire('app.slow')
  for (let i = 0; i < 1000; i++) tide.fire('app.quick', i)
  for (let i = 0; i < 1000; i++) tide.set('count', i)
  await until(() => expect(lines().at(-1)).toBe('set count | 1 write'))
  expect(lines().length).toBeLessThan(30)
  expect(panel().getAllByRole('option')[0].getAttribute('aria-setsize')).toBe('251')

  press(panel().getByRole('listbox'), 'Home', 'ArrowDown')
  expect(lines()[0]).toBe('app.slow | running')
  expect(rows('Data')).toEqual(['800'])
  click('button', 'Clear the history')
  expect(lines()).toEqual(['app.slow | running'])
})

test.each([true, false])('old calls and states are freed (open: %s)', async (initiallyOpen) => {
  const { tide } = setUp({ actions: { app: { keep: (data, { set }) => set('last', data) } } })
  mount(tide, { initiallyOpen }, initiallyOpen && 'Calls')
  const sent = []
  await run(async () => {
    for (let i = 0; i < 2000; i++) {
      const [data, value] = [{ i }, { i }]
      sent.push(new WeakRef(data), new WeakRef(value))
      await tide.fire('app.keep', data)
      tide.set('last', value)
    }
  })
  await tick()
  globalThis.gc()
  const alive = sent.filter((ref) => ref.deref())
  expect(alive.length).toBeGreaterThan(200)
  expect(alive.length).toBeLessThan(500)
})

test("what a machine's action writes stands under the event that caused it", async () => {
  const door = flow((tide) =>
    createMachine({
      initial: 'shut',
      states: {
        shut: { on: { open: { target: 'open', actions: () => tide.set('visits', 1) } } },
        open: { after: { 500: 'shut' }, exit: [() => tide.set('a', 1), () => tide.set('b', 1)] },
      },
    }),
  )
  const { tide, clock } = setUp({ state: { visits: 0 }, actions: { door } })
  mount(tide, {}, 'Calls')
  await run(() => tide.fire('door.open'))
  clock.increment(500)
  tide.set('c', 1)
  await expectLines(['door.open | success', 'door (after 500) | 2 writes', 'set c | 1 write'])
  choose(0)
  expect(rows('Changes')).toEqual(['visits: 0 → 1'])
})
