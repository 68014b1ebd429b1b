import fc from 'fast-check'
import { List, Map as ImmutableMap, OrderedMap, OrderedSet, Record, Stack } from 'immutable'
import { Set as ImmutableSet } from 'immutable'
import { describe, expect, test, vi } from 'vitest'
// eslint-disable-next-line no-restricted-imports -- no entry point lets a test choose the rules
import { merge, MISSING } from '../../src/state/merge'
import { propertySettings } from '../support/helpers'

const mine = { toWins: () => true }
const appending = { ...mine, keepsTwins: () => true }
const copy = (value) => structuredClone(value)
const pairs = (keys) => [...keys].map((key): [string, string] => [key, key])

describe.each([
  ['an array', (keys) => [...keys], (list) => list],
  ['a List', (keys) => List([...keys]), (list) => [...list]],
  ['a Stack', (keys) => Stack([...keys]), (stack) => [...stack]],
  ['an OrderedMap', (keys) => OrderedMap(pairs(keys)), (map) => [...map.keys()]],
  ['an OrderedSet', (keys) => OrderedSet([...keys]), (set) => [...set]],
  ['a native Map', (keys) => new Map(pairs(keys)), (map) => [...map.keys()]],
  ['a native Set', (keys) => new Set([...keys]), (set) => [...set]],
  [
    'a Set of objects',
    (keys) => new Set([...keys].map((key) => ({ key }))),
    (set) => [...set].map(({ key }) => key),
  ],
  [
    'a Map with objects as keys',
    (keys) => OrderedMap([...keys].map((key) => [{ key }, key])),
    (map) => [...map.keys()].map(({ key }) => key),
  ],
])('two changes to %s', (_, make, keysOf) => {
  test.each([
    ['both append', 'a', 'ax', 'ay', 'ayx'],
    ['both begin it', '', 'x', 'y', 'yx'],
    ['both prepend', 'a', 'xa', 'ya', 'xya'],
    ['one appends, the other sorts', 'ba', 'bax', 'ab', 'abx'],
    ['one sorts, the other appends', 'ba', 'ab', 'bay', 'aby'],
    ['one removes, the other appends', 'abc', 'ac', 'abcy', 'acy'],
    ['both remove', 'abc', 'ab', 'bc', 'b'],
    ['both reorder', 'abc', 'cab', 'bcay', 'caby'],
    ['both load the same', '', 'xy', 'xy', 'xy'],
  ])('merge when %s', (_, from, to, current, expected) => {
    expect(keysOf(merge(make(from), make(to), make(current), mine)).join('')).toBe(expected)
  })

  test('merge when both have made it', () => {
    expect(keysOf(merge({}, { a: make('x') }, { a: make('y') }, mine).a)).toEqual(['y', 'x'])
  })

  test('leave the very same value if one is only a copy', () => {
    const current = make('bay')
    expect(merge(make('ab'), make('ab'), current, mine)).toBe(current)
  })
})

describe('an edit follows its item', () => {
  const row = (text, more = {}) => ({ text, isDone: false, ...more })

  test('that the other side has shifted', () => {
    expect(merge([1, 2, 3], [10, 2, 3], [0, 1, 2, 3], mine)).toEqual([0, 10, 2, 3])
    expect(merge([1, 2, 3], [10, 2, 3], [3, 2, 1], mine)).toEqual([3, 2, 10])
  })

  test('that has no id, and that the other side has both moved and edited', () => {
    const from = [row('a'), row('b'), row('c')]
    const to = [row('a'), row('b', { note: 1 }), row('c')]
    const current = [row('c', { isDone: true }), row('b', { isDone: true })]
    expect(merge(from, to, current, mine)).toEqual([current[0], { ...current[1], note: 1 }])
  })

  test('in a list that holds equal items', () => {
    const merged = (from, to, current) => merge([...from], [...to], [...current], mine)
    expect(merged('caab', 'Caab', 'aabc')).toEqual([...'aabC'])
    expect(merged('abcc', 'aBcc', 'bccd')).toEqual([...'Bccd'])
    expect(merged('baba', 'aabb', 'bbaa')).toEqual([...'aabb'])
  })

  test('beside another with the same id', () => {
    const [a, b] = [row('a', { id: 1 }), row('b', { id: 1 })]
    const done = { ...b, isDone: true }
    expect(merge([a, b], [a, done], [copy(b)], mine)).toEqual([done])
    expect(merge([a, b], [done, a], [copy(b)], mine)).toEqual([done])
  })

  test('but a cell of a board stays in its place', () => {
    expect(merge([1, 0, 0, 2], [0, 1, 0, 2], [1, 0, 2, 0], mine)).toEqual([0, 1, 2, 0])
    expect(merge([...'x...o'], [...'.x..o'], [...'x..o.'], mine)).toEqual([...'.x.o.'])
  })

  test('in a Set, by its id', () => {
    const set = (fields) => ImmutableSet([{ id: 1, a: 0, b: 0, ...fields }])
    const merged = merge(set({}), set({ a: 1 }), set({ b: 1 }), mine)
    expect([...merged]).toEqual([{ id: 1, a: 1, b: 1 }])
  })
})

describe('the rules', () => {
  test('are asked only about a true conflict, with its path on each side', () => {
    const row = (id, n = 0, m = 0) => ({ id, n, m })
    const toWins = vi.fn(() => false)
    const merged = merge(
      { rows: [row(1)], same: 0, gone: 0 },
      { rows: [row(1, 1, 1)], same: 1 },
      { rows: [row(2), row(1, 2)], same: 1, gone: 1 },
      { toWins },
    )
    expect(merged).toEqual({ rows: [row(2), row(1, 2, 1)], same: 1, gone: 1 })
    expect(toWins.mock.calls.flat()).toEqual([
      { keys: ['rows', 1, 'n'], toKeys: ['rows', 0, 'n'], from: 0, to: 1, current: 2 },
      { keys: ['gone'], toKeys: ['gone'], from: 0, to: MISSING, current: 1 },
    ])
  })

  test('can keep two objects from being mixed', () => {
    const rules = { ...mine, isWhole: ({ keys }) => keys[0] === 'user' }
    const merged = merge({ user: null }, { user: { a: 1 } }, { user: { b: 1 }, n: 1 }, rules)
    expect(merged).toEqual({ user: { a: 1 }, n: 1 })
  })

  test('can keep equal additions, but join two with one id', () => {
    expect(merge(['a'], ['a', 'a'], ['a', 'a'], appending)).toEqual(['a', 'a', 'a'])
    expect(merge([], [{ id: 1, a: 1 }], [{ id: 1, b: 1 }], appending)).toEqual([
      { id: 1, a: 1, b: 1 },
    ])
  })

  test('can keep two different additions that each took the next id', () => {
    const merged = (id, text) => merge([], [{ id, text: 'a' }], [{ id, text }], appending)
    expect(merged(2, 'b')).toEqual([
      { id: 2, text: 'b' },
      { id: 2, text: 'a' },
    ])
    expect(merged(2, 'a')).toHaveLength(1)
    expect(merged('7f3a-c1', 'b')).toHaveLength(1)
  })

  test('can keep what both have added in place of the last item', () => {
    expect(merge(['a', 'b'], ['a', 'x'], ['a', 'y'], appending)).toEqual(['a', 'y', 'x'])
    expect(merge(['a', 'b'], ['a'], ['a', 'y'], appending)).toEqual(['a', 'y'])
    expect(merge(['a', 'b'], ['a', 'x'], ['a', 'y'], mine)).toEqual(['a', 'x'])
  })
})

test('a merge keeps the kind of each container, and the identity of what it does not change', () => {
  const Note = Record({ text: '', tags: ImmutableSet() })
  const from = ImmutableMap({ a: Note(), b: Note() })
  const to = from.updateIn(['a', 'tags'], (tags) => tags.add('x'))
  const current = from.setIn(['a', 'text'], 'A').set('c', Note())
  const merged = merge(from, to, current, mine)
  expect(merged.equals(current.setIn(['a', 'tags'], ImmutableSet(['x'])))).toBe(true)
  expect(merged.get('c')).toBe(current.get('c'))
})

test.each([
  ['Map', ImmutableMap({ b: 2, a: 1 }), (map) => map.set('c', 0)],
  ['Set', ImmutableSet(['b', 'a']), (set) => set.add('c')],
])('an addition survives the sort that makes a %s ordered', (_, from, add) => {
  const expected = add(from.sort())
  expect(expected.equals(merge(from, from.sort(), add(from), mine))).toBe(true)
  expect(expected.equals(merge(from, add(from), from.sort(), mine))).toBe(true)
})

test('a List that is nearly all gaps is merged by index', () => {
  const [one, other] = [List().set(9000, 'a'), List().set(5000, 'b')]
  expect(one.set(5000, 'b').equals(merge(List(), one, other, mine))).toBe(true)
})

test('an array that is nearly all gaps is merged by index', () => {
  const at = (...indexes) => Object.assign([], Object.fromEntries(indexes.map((n) => [n, n])))
  expect(Object.keys(merge(at(), at(9e8), at(5), mine))).toEqual(['5', '900000000'])
})

test('whatever two sides add, remove, edit and reorder, each change is there', () => {
  const steps = fc.array(fc.tuple(fc.constantFrom('add', 'remove', 'edit', 'turn'), fc.nat(5)))
  const property = fc.property(steps, steps, (...scripts) => {
    const from = [0, 1, 2, 3].map((id) => ({ id: `${id}` }))
    const expected = new Map(from.map((row) => [row.id, { ...row }]))
    const [to, current] = scripts.map((script, side) => {
      const rows = copy(from)
      script.forEach(([type, place], step) => {
        const [row, id] = [rows[place], `${side}.${step}`]
        if (type === 'turn') rows.reverse()
        if (type === 'add') {
          rows.splice(place, 0, { id })
          expected.set(id, { id })
        }
        if (type === 'remove' && row) expected.delete(rows.splice(place, 1)[0].id)
        if (type === 'edit' && row) row[side] = (expected.get(row.id) ?? {})[side] = step
      })
      return rows
    })
    const merged = merge(from, to, current, { toWins: (conflict) => conflict.to === MISSING })
    expect(merged).toHaveLength(expected.size)
    expect(new Map(merged.map((row) => [row.id, row]))).toEqual(expected)
  })
  fc.assert(property, propertySettings(300))
})
