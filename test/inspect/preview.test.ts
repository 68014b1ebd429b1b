import fc from 'fast-check'
import { List, Map, OrderedMap, Range, Record, Set } from 'immutable'
import { action, fromHandler } from 'tide-machine'
import { expect, test } from 'vitest'
import { createMachine } from 'xstate'
import { propertySettings } from '../support/helpers'
import { bytes, inspected, payload } from './client'

const row = (id) => ({ id, title: `Row ${id}`, tags: ['a', 'b'] })
const array = Array.from({ length: 100_000 }, (_, id) => row(id))
const rename = (_, { set }) => set('rows.76543.title', 'Renamed')

test.each([
  ['an array', () => array],
  ['a List', () => List(array)],
  ['a Map', () => Map(array.entries())],
  ['an object', () => ({ ...array })],
])('with 100,000 rows in %s a fire sends under 50 kB and keeps its path', async (_, rows) => {
  const { tide, take, lastState } = inspected({
    state: { rows: rows(), filter: 'all' },
    actions: { rows: { rename } },
  })
  expect(bytes(await take())).toBeLessThan(50_000)
  await tide.fire('rows.rename')
  const events = await take()
  expect(bytes(events)).toBeLessThan(50_000)
  expect(lastState(events)).toMatchObject({
    filter: 'all',
    rows: { 76543: { id: 76543, title: 'Renamed' }, '…': '99990 more' },
  })
})

test('the bound holds when data, value, result and context are all huge', async () => {
  const text = '\u0001語'.repeat(50_000)
  const wide = Object.fromEntries(Range(0, 60).map((n) => [`${n}${text.slice(0, 200)}`, text]))
  const huge = {
    array,
    wide,
    more: Range(0, 60)
      .map(() => array)
      .toArray(),
  }
  const save = action({ retry: 1, rollback: true }, async (data, { set }) => {
    set('saved', data)
    return data
  })
  const machine = createMachine({
    context: huge,
    initial: 'idle',
    states: {
      idle: { on: { go: 'busy' } },
      busy: { invoke: { src: fromHandler(save), input: ({ event }) => event, onDone: 'idle' } },
    },
  })
  const { tide, take } = inspected({
    state: huge,
    actions: { plain: async () => ({ save }), flow: async () => machine },
  })
  await take()
  for (const name of ['plain.save', 'flow.go']) {
    tide.remove('saved')
    await take()
    await tide.fire(name, huge)
    const events = await take()
    expect(payload(events, 'set saved').path).toEqual(['saved'])
    expect(bytes(events)).toBeLessThan(50_000)
  }
})

test('what is cut is marked, and maxEntries says where', async () => {
  const state = {
    list: [1, 2, 3, 4],
    map: OrderedMap({ a: 1, b: 2, c: 3, d: 4 }),
    text: 'x'.repeat(2000),
  }
  const { take, lastState } = inspected({ state }, { maxEntries: 3 })
  expect(lastState(await take())).toEqual({
    list: [1, 2, 3, '… 1 more'],
    map: { a: 1, b: 2, c: 3, '…': '1 more' },
    text: `${'x'.repeat(1500)}… 500 more characters`,
  })
})

test('with maxEntries at Infinity nothing is cut', async () => {
  const state = { numbers: Range(0, 5000).toArray(), text: 'x'.repeat(20_000) }
  const { tide, take, lastState } = inspected({ state }, { maxEntries: Infinity })
  tide.set('numbers.4000', -1)
  expect(lastState(await take())).toEqual(tide.get())
})

test('a small state arrives whole', async () => {
  const tree = fc.jsonValue({ maxDepth: 3, depthSize: 'small' })
  await fc.assert(
    fc.asyncProperty(tree, async (value) => {
      const { tide, take, lastState } = inspected({}, {}, { serializationDepthLimit: 50 })
      tide.set('value', value)
      expect(lastState(await take())).toEqual(JSON.parse(JSON.stringify({ value })))
    }),
    propertySettings(50),
  )
})

test('values that JSON cannot carry are named', async () => {
  const cycle = { name: 'loop' }
  cycle.self = cycle
  const ownKey = new globalThis.Map()
  ownKey.set(ownKey, 1)
  const revoked = Proxy.revocable({}, {})
  revoked.revoke()
  const odd = {
    cycle,
    ownKey,
    big: 10n,
    nan: NaN,
    date: new Date(0),
    noDate: new Date(NaN),
    record: Record({ a: 1 })(),
    set: Set([1]),
    endless: Range(0, Infinity),
    objectKey: Map().set(List([1, 2]), 'pair'),
    buffer: new Uint8Array(1_000_000),
    promise: Promise.resolve(),
    run: function run() {},
    proxy: revoked.proxy,
    getter: {
      fine: 1,
      get broken() {
        throw new Error('No')
      },
    },
  }
  const { tide, take, errors, lastState } = inspected({}, {}, { serializationDepthLimit: 50 })
  tide.set('odd', odd)
  expect(lastState(await take()).odd).toEqual({
    cycle: { name: 'loop', self: '[Circular]' },
    ownKey: { '{"[Object]":1}': 1 },
    big: '10n',
    nan: 'NaN',
    date: '1970-01-01T00:00:00.000Z',
    noDate: 'Invalid Date',
    record: { a: 1 },
    set: [1],
    endless: '[Seq]',
    objectKey: { '[1,2]': 'pair' },
    buffer: '[Uint8Array of 1000000 bytes]',
    promise: '[Promise]',
    run: '[Function run]',
    proxy: '[Unreadable]',
    getter: { fine: 1, '…': '1 more' },
  })
  expect(errors).toEqual([])
})

test('a very deep or endlessly branching value is cut', async () => {
  let [deep, branching] = [{}, {}]
  for (let level = 0; level < 50_000; level++) deep = { deep }
  for (let level = 0; level < 100; level++) branching = { a: branching, b: branching }
  const { tide, take, errors } = inspected({})
  await take()
  tide.set('value', { deep, branching })
  expect(bytes(await take())).toBeLessThan(50_000)
  expect(errors).toEqual([])
})

test.each([
  [{ machine: 'press', value: 7, operator: 'ada' }],
  [{ sessionId: 's1', send() {}, operator: 'ada' }],
  [{ type: 'leave', preventDefault() {}, operator: 'ada' }],
  [{ getInitialSnapshot() {}, operator: 'ada' }],
  [{ nodeType: 1, cloneNode() {}, operator: 'ada' }],
])(
  'an object that only resembles a snapshot, actor, event or node is shown whole: %o',
  async (odd) => {
    const { take, lastState } = inspected({ state: { odd } })
    expect(Object.keys(lastState(await take()).odd)).toEqual(Object.keys(odd).sort())
  },
)
