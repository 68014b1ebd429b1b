import { fromJS } from 'immutable'
import { action } from 'tide-machine'
import { describe, expect, test } from 'vitest'
import { manual, setUp } from '../support/helpers'

/** A store whose `rows` an open rollback call has changed with `update`. `fail` takes that out. */
function afterOptimistic(rows, ...updates) {
  const { handler } = manual((index, { set }) => set('rows', updates[index]))
  const change = action({ rollback: true, key: (index) => index }, handler)
  const store = setUp({ state: { rows }, actions: { list: { change } } })
  updates.forEach((_, index) => store.tide.fire('list.change', index))
  return { ...store, fail: (index = 0) => store.tide.cancel('list.change', index) }
}

const prepend = (item) => (rows) => (Array.isArray(rows) ? [item, ...rows] : rows.unshift(item))

describe.each([
  ['with ids', (name) => ({ id: name })],
  ['without ids', (name) => ({ name })],
  ['in a List', (name) => ({ id: name }), fromJS],
])('a replayed write finds its item, %s', (_, row, make = (value) => value) => {
  const rows = (...names) => make(names.map(row))
  const done = (name) => ({ ...row(name), done: true })

  test.each([
    ['an insertion', prepend(make(row('new'))), 2],
    ['a removal', (list) => list.slice(1), 0],
    ['a move', (list) => list.slice(1).concat(list.slice(0, 1)), 0],
  ])('after %s is taken out', (_, update, index) => {
    const { tide, fail, errors } = afterOptimistic(rows('a', 'b', 'c'), update)
    tide.set(['rows', index, 'done'], true)
    const edited = tide.get(['rows', index])
    fail()
    expect(tide.get('rows')).toEqual(make([row('a'), done('b'), row('c')]))
    expect(tide.get('rows.1')).toBe(edited)
    expect(errors).toEqual([])
  })

  test('to remove it, replace it, or add after the last', () => {
    const { tide, fail } = afterOptimistic(rows('a', 'b'), prepend(make(row('new'))))
    tide.set('rows.3', make(row('c')))
    tide.set('rows.2', make(row('B')))
    tide.remove('rows.1')
    fail()
    expect(tide.get('rows')).toEqual(rows('B', 'c'))
  })

  test('through two rollbacks', () => {
    const inserts = ['x', 'y'].map((name) => prepend(make(row(name))))
    const { tide, fail } = afterOptimistic(rows('a', 'b'), ...inserts)
    tide.set('rows.2.done', true)
    fail(0)
    fail(1)
    expect(tide.get('rows')).toEqual(make([done('a'), row('b')]))
  })

  test('and touches no other if its own was taken out', () => {
    const { tide, fail, errors } = afterOptimistic(rows('a'), prepend(make(row('new'))))
    tide.set('rows.0.done', true)
    tide.remove('rows.0')
    fail()
    expect(tide.get('rows')).toEqual(rows('a'))
    expect(errors.map(({ error }) => error.code)).toEqual(['bad-path'])
  })
})

test('items are followed in lists within lists, and among plain values', () => {
  const update = ([first]) => [{ id: 'new' }, { ...first, cells: [0, ...first.cells] }]
  const { tide, fail } = afterOptimistic([{ id: 'a', cells: [1, 2] }], update)
  tide.set('rows.1.cells.2', (cell) => cell * 10)
  fail()
  expect(tide.get('rows')).toEqual([{ id: 'a', cells: [1, 20] }])
})

test('a value for a slot that only held another item meanwhile goes to that slot', () => {
  const { tide, fail } = afterOptimistic([{ id: 'a' }], () => [{ id: 'b' }])
  tide.set('rows.0', { id: 'c' })
  fail()
  expect(tide.get('rows')).toEqual([{ id: 'c' }])
})
