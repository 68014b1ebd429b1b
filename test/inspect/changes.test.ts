import fc from 'fast-check'
import { fromJS, isImmutable, List, Map, OrderedMap, Record, Set } from 'immutable'
import { expect, test, vi } from 'vitest'
import { propertySettings, setUp } from '../support/helpers'
import { logged } from './log'

// The tools share one way of finding what changed. The logger shows its answer most plainly.

/** The lines that one call logs. */
function changesOf(state, write) {
  const { tide, groups, errors } = logged({
    state,
    actions: { t: { write: (_, it) => write(it) } },
  })
  tide.fire('t.write')
  expect(errors).toEqual([])
  return groups[0].lines
}
const between = (before, after) => changesOf({ v: before }, ({ set }) => set('v', after))

test('a replaced value is compared down to its leaves', () => {
  const Row = Record({ title: '', done: false })
  const before = { rows: Map({ a: Row(), b: Row() }), tags: List(['x', 'y', 'z']) }
  const after = { rows: Map({ a: Row({ done: true }), c: 1 }), tags: List(['x']) }
  expect(between(before, after)).toEqual([
    ['removed', 'v.rows.b', { title: '', done: false }],
    ['changed', 'v.rows.a.done', false, '→', true],
    ['added', 'v.rows.c', 1],
    ['removed', 'v.tags.2', 'z'],
    ['removed', 'v.tags.1', 'y'],
  ])
})

test('a shared subtree is not entered', () => {
  let reads = 0
  const shared = {
    get inner() {
      return reads++
    },
  }
  expect(between({ shared, n: 1 }, { shared, n: 2 })).toEqual([['changed', 'v.n', 1, '→', 2]])
  expect(reads).toBe(0)
})

test('a write costs its path, not the containers above it', () => {
  const rows = OrderedMap({ a: 1, b: 2 })
  const walk = vi.spyOn(OrderedMap.prototype, Symbol.iterator)
  changesOf({ rows }, ({ set }) => set('rows.a', 5))
  const walksOfPath = walk.mock.calls.length
  changesOf({ rows }, ({ set }) => set('rows', rows.set('a', 5)))
  expect([walksOfPath, walk.mock.calls.length > 0]).toEqual([0, true])
})

test.each([
  ['another kind of container', List([1]), [1]],
  ['a Set', Set([1]), Set([1, 2])],
  ['a new order', OrderedMap({ a: 1, b: 2 }), OrderedMap({ b: 2, a: 1 })],
  ['a Map with keys that no path names', Map().set(true, 1), Map().set(true, 2)],
  ['a Map with both spellings of a key', Map().set(5, 1), Map().set(5, 1).set('5', 2)],
  ['a Date', new Date(0), new Date(1)],
])('%s is replaced whole', (_, before, after) => {
  expect(between(before, after).map((line) => line.slice(0, 2))).toEqual([['changed', 'v']])
})

test('undefined is told from missing', () => {
  expect(between({ a: undefined }, { b: undefined })).toEqual([
    ['removed', 'v.a', undefined],
    ['added', 'v.b', undefined],
  ])
})

test('a write that makes parents or a gap is reported at the top of what it made', () => {
  expect(changesOf({}, ({ set }) => set('a.b.c', 1))).toEqual([['added', 'a', { b: { c: 1 } }]])
  expect(changesOf({ a: undefined }, ({ set }) => set('a.b', 1))).toEqual([
    ['changed', 'a', undefined, '→', { b: 1 }],
  ])
  expect(changesOf({ a: List([0]) }, ({ set }) => set('a.1', 1))).toEqual([['added', 'a.1', 1]])
  expect(changesOf({ a: List([0]) }, ({ set }) => set('a.2', 2))).toEqual([
    ['changed', 'a', [0], '→', [0, undefined, 2]],
  ])
})

test("removing a list item is one change, and removing a Record's field resets it", () => {
  expect(changesOf([1, 2, 3], ({ remove }) => remove([0]))).toEqual([['removed', '0', 1]])
  expect(changesOf(Record({ n: 0 })({ n: 5 }), ({ remove }) => remove('n'))).toEqual([
    ['changed', 'n', 5, '→', 0],
  ])
})

test("a write by a key's other spelling is a change of the entry that is there", () => {
  const byId = Map().set(5, 'a').set('6', 'b')
  expect(changesOf(byId, ({ set }) => set('5', 'c'))).toEqual([['changed', '5', 'a', '→', 'c']])
  expect(changesOf(byId, ({ set }) => set([6], 'c'))).toEqual([['changed', '6', 'b', '→', 'c']])
  expect(changesOf(byId, ({ remove }) => remove('5'))).toEqual([['removed', '5', 'a']])
  expect(changesOf(byId.set('5', 'z'), ({ set }) => set('5', 'c'))).toEqual([
    ['changed', '5', 'z', '→', 'c'],
  ])
})

test('a value that moves to the other spelling of its key is removed, then added', () => {
  expect(between(Map().set(5, 'a'), Map().set('5', 'a'))).toEqual([
    ['removed', 'v.5', 'a'],
    ['added', 'v.5', 'a'],
  ])
})

test('values that share their parts many times over are compared in bounded time', () => {
  const tower = (n) => Array.from({ length: 40 }).reduce((it) => ({ a: it, b: it }), { n })
  expect(between(tower(1), tower(1))).toEqual([])
  expect(between(tower(1), tower(2))).toHaveLength(41)
})

test('a cycle is not followed', () => {
  const loop = (n) => ((it) => Object.assign(it, { self: it }))({ n })
  expect(between(loop(1), loop(2)).map((line) => line[1])).toEqual(['v.n', 'v.self'])
})

test('applying the changes in order turns the old tree into the new', () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.nat(2),
      fc.array(tie('tree'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('a', 'b', '1'), tie('tree'), { noNullPrototype: true }),
    ),
  }))
  fc.assert(
    fc.property(tree, tree, fc.boolean(), (before, after, isWrapped) => {
      const wrap = isWrapped ? fromJS : (value) => value
      const { tide } = setUp({ state: { v: wrap(before) } })
      for (const [op, path, ...values] of between(wrap(before), wrap(after))) {
        if (op === 'removed') tide.remove(path)
        else tide.set(path, wrap(values.at(-1)))
      }
      const result = tide.get('v')
      expect(isImmutable(result) ? result.toJS() : result).toEqual(after)
    }),
    propertySettings(200),
  )
})
