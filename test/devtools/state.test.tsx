// @vitest-environment jsdom
import { List, Map, OrderedMap, Range, Record, Set } from 'immutable'
import { expect, test } from 'vitest'
import { setUp } from '../support/helpers'
import { choose, clickRows, expectLines, expectRows, mount, openTab, panel } from './panel'
import { press, rows, shadow, type } from './panel'

function show(state, props?) {
  const { tide } = setUp({ state })
  mount(tide, props, 'State')
  return tide
}

test('it names each kind of value', () => {
  show({
    record: Record({ title: 'a' }, 'Todo')(),
    map: OrderedMap([[5, null]]),
    list: List([1, [2], {}]),
    set: Set(['x']),
    native: new globalThis.Map([[{ id: 1 }, 2n]]),
    date: new Date(0),
    point: new (class Point {
      x = 1
    })(),
    endless: Range(0, Infinity),
    node: document.body,
    missing: undefined,
    '': function run() {},
  })
  expect(rows('State')).toEqual([
    'record: Todo {title: "a"}',
    'map: OrderedMap(1) {5: null}',
    'list: List(3) [1, Array(1), {}]',
    'set: Set(1) ["x"]',
    'native: native Map(1) {{…}: 2n}',
    'date: 1970-01-01T00:00:00.000Z',
    'point: Point {x: 1}',
    'endless: [Seq]',
    'node: [Node body]',
    'missing: undefined',
    '"": function run()',
  ])
})

const indexes = Range(0, 100_000)

test.each([
  ['List', () => indexes.toList()],
  ['array', () => indexes.toArray()],
  ['OrderedMap', () => OrderedMap(indexes.map((n) => [n, n]))],
  ['plain object', () => ({ ...indexes.toArray() })],
])('it opens 100,000 rows of a %s a range at a time', async (_, create) => {
  const tide = show({ rows: create() })
  clickRows('State', 'rows', '[90,000 … 99,999]', '[99,900 … 99,999]')
  expect(rows('State')).toHaveLength(1 + 10 + 100 + 100)
  expect(rows('State').at(-1).trim()).toBe('99999: 99999')
  tide.set('rows.99999', 'changed')
  type('Go to path', 'rows.99999')
  await expectRows('State', ['"changed"'])
})

test('it reads nothing below what is closed', () => {
  let reads = 0
  const deep = Object.defineProperty({}, 'x', { enumerable: true, get: () => ++reads })
  show({ a: { b: deep } })
  expect(reads).toBe(0)
  clickRows('State', 'a', 'b')
  expect(reads).toBeGreaterThan(0)
})

test('an open entry stays open and live as its neighbours change', async () => {
  const tide = show(OrderedMap({ a: 1, b: Map({ n: 1 }) }))
  clickRows('State', 'b')
  tide.remove('a')
  tide.set('b.n', 2)
  await expectRows('State', ['b: Map(1) {n: 2}', '  n: 2'])
})

test('the arrow keys walk, open and close the tree', () => {
  show({ a: { b: { c: 1 } }, z: 2 })
  const tree = panel().getByRole('tree')
  const cursor = () => shadow().getElementById(tree.getAttribute('aria-activedescendant'))
  press(tree, 'ArrowRight', 'ArrowRight', 'Enter', 'ArrowDown')
  expect(cursor().textContent).toBe('c: 1')
  press(tree, 'ArrowRight')
  expect(cursor().textContent).toBe('c: 1')
  press(tree, 'ArrowLeft', 'ArrowLeft', 'End')
  expect(rows('State')).toEqual(['a: {b: {…}}', '  b: {c: 1}', 'z: 2'])
  expect(cursor().textContent).toBe('z: 2')
})

test('cycles, throwing getters and revoked proxies do no harm', () => {
  const cycle = {}
  cycle.self = cycle
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  const trap = {
    get x() {
      throw new Error('no')
    },
  }
  show({ cycle, trap, holder: [proxy] })
  clickRows('State', 'holder', 'trap', 'cycle', 'self')
  expect(rows('State').map((row) => row.trim())).toEqual([
    'cycle: {self: {…}}',
    'self: {self: {…}}',
    'self: {self: {…}}',
    expect.stringMatching(/^trap: .*Error: no/),
    expect.stringContaining('Error: no'),
    'holder: Array(1) [[unreadable]]',
    '0: [unreadable]',
  ])
})

test('markup in keys, values, names and errors stays text', async () => {
  const markup = '<img src=x>'
  const tide = show({ [markup]: markup.repeat(10) })
  clickRows('State', markup)
  expect(rows('State')[1].trim()).toBe(markup.repeat(10))
  expect(shadow().querySelector('img')).toBeNull()
  openTab('Calls')
  tide.fire(markup, markup)
  await expectLines([`${markup} | error`])
  choose(0)
  expect(rows('Error')[0]).toContain(markup)
  expect(shadow().querySelector('img')).toBeNull()
})

test('a hidden path is masked in the tree, under a typed path, and behind an actor', () => {
  const tide = show({ user: Map({ vault: { pin: 'secret' } }) }, { hide: [['user', 'vault']] })
  tide.set('actor', tide.actor)
  openTab('Actors')
  expect(shadow().querySelector('[role=tabpanel][aria-label=Actors]').innerHTML).not.toContain(
    'vault',
  )
  openTab('State')
  clickRows('State', 'actor', 'user', 'vault')
  expect(rows('State')).toEqual([
    'user: Map(1) {vault: [hidden]}',
    '  vault: [hidden]',
    'actor: [Actor store]',
  ])
  type('Go to path', 'user.vault.pin')
  expect(rows('State')).toEqual(['[hidden]'])
})
