import { is, List, Map, OrderedMap, OrderedSet, Record, Set } from 'immutable'
import { describe, expect, test } from 'vitest'
import { outsider, setUpHistory } from './setUpHistory'

/** Makes a step from `first` to `stepped`, lets an outsider go on to `synced`, and undoes the step. */
function undoAfter(first, stepped, synced) {
  const { tide, history } = setUpHistory({ state: { beat: 0, x: first } }, { paths: ['x'] })
  tide.set('x', stepped)
  outsider(tide)('x', synced)
  history.undo()
  const undone = tide.get('x')
  history.redo()
  expect(tide.get('x')).toEqual(synced)
  return undone
}

const Todo = Record({ title: '', done: false })
const ordered = (keys) => OrderedMap([...keys].map((key) => [key, key]))
const row = (id, done = false) => ({ id, done })

describe('undo keeps what others have written since', () => {
  test('beside the step, at any depth', () => {
    const todos = (title, done) => Map({ a: Todo({ title, done }) })
    const undone = undoAfter(todos('Old', false), todos('Old', true), todos('New', true))
    expect(is(undone, todos('New', false))).toBe(true)
  })

  test('over a part of the step', () => {
    expect(undoAfter({ a: 0, b: 0 }, { a: 1, b: 1 }, { a: 2, b: 1 })).toEqual({ a: 2, b: 0 })
  })

  test('by removing an entry, which does not come back in part', () => {
    expect(undoAfter({ a: row(1), n: 0 }, { a: row(1, true), n: 1 }, { n: 1 })).toEqual({ n: 0 })
  })

  test('inside an entry that the step added, which stays whole', () => {
    const undone = undoAfter({ n: 0 }, { a: row(1), n: 1 }, { a: row(1, true), n: 1 })
    expect(undone).toEqual({ a: row(1, true), n: 0 })
  })

  test('over the whole step, which is passed over', () => {
    const { tide, history } = setUpHistory({ state: { beat: 0 } }, { paths: ['a', 'b'] })
    tide.set('a', 1)
    tide.set('b', 1)
    outsider(tide)('b', 2)
    expect(history.undo()).toBe(true)
    expect(tide.get()).toEqual({ beat: 0, b: 2 })
    expect(history.getSnapshot().canUndo).toBe(false)
  })

  test('but takes a copy of its own data for its own', () => {
    const entry = () => ({ at: new Date(5), tags: Set(['x']), rows: List([Todo()]) })
    expect(undoAfter({}, { a: entry() }, { a: entry(), b: 1 })).toEqual({ b: 1 })
  })

  test('in a Set, and in a Map with keys that no path can name', () => {
    expect([
      ...undoAfter(
        OrderedSet('abc'.split('')),
        OrderedSet(['a', 'c']),
        OrderedSet(['a', 'c', 'd']),
      ),
    ]).toEqual([...'abcd'])
    expect(is(undoAfter(Set([1]), Set([1, 2]), Set([2, 3])), Set([3]))).toBe(true)
    const cells = (a, b) =>
      Map([
        [List([0, 0]), a],
        [List([0, 1]), b],
      ])
    expect(is(undoAfter(cells(0, 0), cells(1, 0), cells(1, 2)), cells(0, 2))).toBe(true)
  })

  test('in data with a cycle or a "__proto__" key', () => {
    const loop = (a, b) => {
      const node = { a, b }
      return Object.assign(node, { left: node, right: node })
    }
    expect(undoAfter(loop(0, 0), loop(1, 0), loop(1, 2))).toMatchObject({ a: 0, b: 2 })
    const odd = (a, b) => JSON.parse(`{ "__proto__": { "a": ${a} }, "b": ${b} }`)
    expect(JSON.stringify(undoAfter(odd(0, 0), odd(1, 0), odd(1, 2)))).toBe(
      JSON.stringify(odd(0, 2)),
    )
  })
})

// The first order, the step's, the outsider's, and what undo makes of that.
const orders = [
  ['a removed item returns to its place', 'abc', 'ac', 'xacy', 'xabcy'],
  ['a removed first item returns to the front', 'abc', 'bc', 'bcx', 'abcx'],
  ['removed items return when their neighbour has gone', 'abcd', 'ad', 'd', 'bcd'],
  ['an added item goes, wherever it is now', 'ab', 'abc', 'xcab', 'xab'],
  ['a move is taken back around new items', 'abc', 'cab', 'caxb', 'axbc'],
  ["an outsider's move stays", 'abc', 'abcd', 'cabd', 'cab'],
  ['an item that the outsider has put back is there once', 'abc', 'bc', 'bcxa', 'bcxa'],
]

describe.each([
  ['an OrderedMap', ordered, (map) => [...map.keys()]],
  ['a plain object', (keys) => ordered(keys).toObject(), Object.keys],
  ['a List', (keys) => List([...keys]), (list) => list.toArray()],
  [
    'an array of objects',
    (keys) => [...keys].map((n) => ({ n })),
    (rows) => rows.map(({ n }) => n),
  ],
  [
    'an array with ids',
    (keys) => [...keys].map((id) => row(id)),
    (rows) => rows.map(({ id }) => id),
  ],
])('in %s', (kind, make, keysOf) => {
  // The order of an object's keys is kept, but changing only that is no step.
  const cases = orders.filter(([name]) => kind !== 'a plain object' || !name.startsWith('a move'))
  test.each(cases)('%s', (_, first, stepped, synced, expected) => {
    expect(keysOf(undoAfter(make(first), make(stepped), make(synced))).join('')).toBe(expected)
  })
})

describe('in a list, an edit is undone', () => {
  test('in the item that has moved up', () => {
    const todos = (...rows) => List(rows.map(([title, done]) => Todo({ title, done })))
    const undone = undoAfter(
      todos(['a'], ['b'], ['c', true]),
      todos(['a'], ['b', true], ['c', true]),
      todos(['b', true], ['c', true]),
    )
    expect(is(undone, todos(['b'], ['c', true]))).toBe(true)
  })

  test('in the item that an outsider has edited too', () => {
    const undone = undoAfter([{ a: 0, b: 0 }], [{ a: 1, b: 0 }], [{ a: 1, b: 2 }, { a: 1 }])
    expect(undone).toEqual([{ a: 0, b: 2 }, { a: 1 }])
  })

  test('by id, in an item that was both moved and edited', () => {
    const moved = (done) => [row(3), row(2), { ...row(1, done), note: 'x' }]
    expect(undoAfter([row(1), row(2)], [row(1, true), row(2)], moved(true))).toEqual(moved(false))
  })

  test('not in another item that has taken its place', () => {
    const undone = undoAfter([row(1)], [row(1, true), row(5)], [row(2, true), row(5)])
    expect(undone).toEqual([row(2, true)])
  })

  test('by position, in a row of cells', () => {
    expect(undoAfter([0, 0, 0, 0], [1, 0, 0, 1], [2, 0, 1, 1])).toEqual([2, 0, 1, 0])
  })
})
