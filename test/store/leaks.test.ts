import { action, createTide, derive, fromHandler } from 'tide-machine'
import { expect, test } from 'vitest'
import { createMachine } from 'xstate'
import { isFreed, setUp, tick } from '../support/helpers'

const hang = () => new Promise(() => {})

// Each case hands `payload` to the store and then ends what holds it.
test.each([
  ['a finished call', (tide, payload) => tide.fire('a.plain', payload)],
  ['a finished call with a policy', (tide, payload) => tide.fire('a.keyed', payload)],
  ['a cancelled call', (tide, payload) => (tide.fire('a.hang', payload), tide.cancel())],
  [
    'a cancelled queue',
    (tide, payload) => ([1, 2, 3].forEach(() => tide.fire('a.queue', payload)), tide.cancel()),
  ],
  [
    'a superseded call',
    (tide, payload) => (tide.fire('a.late', payload), void tide.fire('a.late')),
  ],
  ['a rolled-back write', (tide, payload) => (tide.fire('a.hopeful', payload), tide.cancel())],
  [
    'a write that was logged for a rollback',
    (tide, payload) => {
      tide.fire('a.hopeful', 1)
      tide.set('other', payload)
      tide.set('other', 0)
      tide.cancel()
    },
  ],
  ['an overwritten value', (tide, payload) => (tide.set('n', payload), tide.set('n', 0))],
  ['an ended subscription', (tide, payload) => tide.subscribe(['a', 'b'], () => payload)()],
  [
    'a selector that no one watches',
    (tide, payload) =>
      tide.subscribe(
        derive((get) => [get('n'), payload]),
        () => {},
      )(),
  ],
  [
    'a restarted machine',
    (tide, payload) => (tide.fire('shop.pay', { payload }), tide.restart('shop')),
  ],
])('%s is not remembered', async (_, use) => {
  const a = {
    plain: async () => {},
    hang,
    keyed: action({ key: () => 'k', concurrency: 'join', timeout: 1000, retry: 1 }, async () => {}),
    queue: action({ concurrency: 'queue' }, hang),
    late: action({ debounce: 1000 }, hang),
    hopeful: action({ rollback: true }, (value, { set }) => (set('n', value), hang())),
  }
  const shop = createMachine({
    initial: 'idle',
    states: {
      idle: { on: { pay: 'paying' } },
      paying: { invoke: { src: fromHandler(hang), input: ({ event }) => event.payload } },
    },
  })
  const { tide } = setUp({ state: { n: 0 }, actions: { a, shop } })
  expect(await isFreed((payload) => use(tide, payload))).toBe(true)
  expect(tide.get('n')).toBe(0)
})

test('a value in the state is remembered, so the check can fail', async () => {
  const { tide } = setUp({})
  expect(await isFreed((payload) => tide.set('n', payload))).toBe(false)
})

test('a store that is dropped without stop is freed, though its modules are shared', async () => {
  const actions = { a: { run: action({ concurrency: 'queue', rollback: true }, () => {}) } }
  const use = (payload) => createTide({ state: { payload }, actions }).fire('a.run')
  expect(await isFreed(use)).toBe(true)
})

test('a long-lived signal does not hold finished calls', async () => {
  const { signal } = new AbortController()
  const { tide } = setUp({ actions: { a: { run: tick } } })
  expect(await isFreed((payload) => tide.fire('a.run', payload, { signal }))).toBe(true)
  expect(signal.aborted).toBe(false)
})

test('a resting store holds no timer that would keep a process alive', async () => {
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length
  const run = action({ debounce: 60_000, timeout: 60_000 }, hang)
  const quick = action({ timeout: 60_000 }, async () => {})
  const before = timers()
  const tide = createTide({ state: {}, actions: { a: { run, quick } } })
  tide.fire('a.run')
  tide.fire('a.quick')
  expect(timers()).toBe(before + 2)
  tide.cancel('a.run')
  await tide.settled()
  expect(timers()).toBe(before)
})
