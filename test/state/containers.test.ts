import { List, Map as ImmutableMap, OrderedMap, Record } from 'immutable'
import { action } from 'tide-machine'
import { createHistory } from 'tide-machine/history'
import { describe, expect, test } from 'vitest'
import { manual, setUp, thrownBy } from '../support/helpers'

test.each([
  ['Map', ImmutableMap({ other: 1 }), 'a'],
  ['OrderedMap', OrderedMap({ other: 1 }), 'a'],
  ['List', List([1]), 1],
  ['Record', Record({ a: undefined, other: 1 })(), 'a'],
])('a missing parent under a %s is a new, unordered Map', (_, state, key) => {
  const { tide } = setUp({ state })
  tide.set([key, 'b', 'c'], 2)
  expect(tide.get([key]).equals(ImmutableMap({ b: ImmutableMap({ c: 2 }) }))).toBe(true)
  expect(Object.getPrototypeOf(tide.get([key]))).toBe(ImmutableMap.prototype)
})

test.each([
  ['a name', { label: 'x' }],
  ['a symbol', { [Symbol('tag')]: 'x' }],
  ['an own __proto__', JSON.parse('{ "__proto__": { "x": 1 } }')],
])('a write to a table by numeric id keeps %s beside the ids', (_, extra) => {
  const state = { 1: 'a', 20: 'b', ...extra }
  const { tide } = setUp({ state })
  tide.set([20], 'c')
  expect(Reflect.ownKeys(tide.get())).toEqual(Reflect.ownKeys(state))
  expect(tide.get()).toStrictEqual({ ...state, 20: 'c' })
  expect(state[20]).toBe('b')
})

describe("JavaScript's own Map", () => {
  function shop(options?) {
    const stock = new Map([
      ['pen', { left: 1 }],
      [5, { left: 2 }],
    ])
    return { stock, ...setUp({ state: { stock }, ...options }) }
  }

  test('is read by key in either spelling, and its methods are not', () => {
    const { tide } = shop()
    const paths = ['stock.pen.left', 'stock.5.left', 'stock.ink', 'stock.keys', 'stock.constructor']
    expect(paths.map((path) => tide.get(path))).toEqual([1, 2, undefined, undefined, undefined])
  })

  test('is copied by a write, in its order', () => {
    const { tide, stock } = shop()
    const before = structuredClone(stock)
    tide.set('stock.5.left', (left) => left + 1)
    tide.set('stock.ink.left', 9)
    tide.remove('stock.pen')
    expect([...tide.get('stock')]).toEqual([
      [5, { left: 3 }],
      ['ink', { left: 9 }],
    ])
    expect(stock).toEqual(before)
  })

  test('stays the same when nothing changes', () => {
    const { tide, stock } = shop()
    tide.set('stock.pen.left', 1)
    tide.remove('stock.ink')
    tide.remove('stock.size')
    expect(tide.get('stock')).toBe(stock)
  })

  test('tells the subscribers of an entry and of its size, however it is written', () => {
    const { tide } = shop()
    const heard = []
    tide.subscribe('stock.pen.left', (left) => heard.push(`left ${left}`))
    tide.subscribe('stock.size', (size) => heard.push(`size ${size}`))
    tide.set('stock.pen.left', 4)
    tide.remove('stock.5')
    tide.set('stock', (stock) => new Map(stock).set('pen', { left: 0 }))
    expect(heard).toEqual(['left 4', 'size 1', 'left 0'])
  })

  test('may hold an entry named size', () => {
    const { tide } = shop()
    tide.set('stock.size', (count = 0) => count + 1)
    expect(tide.get('stock.size')).toBe(1)
  })

  test('has a write rolled back, and another undone', () => {
    const { handler } = manual((_, { set }) => set('stock.ink', { left: 1 }))
    const { tide, stock } = shop({ actions: { a: { add: action({ rollback: true }, handler) } } })
    const history = createHistory(tide)
    tide.fire('a.add')
    tide.set('stock.pen.left', 4)
    tide.cancel()
    expect([tide.get('stock.ink'), tide.get('stock.pen.left')]).toEqual([undefined, 4])
    history.undo()
    expect(tide.get('stock')).toEqual(stock)
  })

  test('of a subclass can be read, and refuses a write', () => {
    class Shelf extends Map {
      label = 'top'
    }
    const { tide } = setUp({ state: new Shelf([['pen', 1]]) })
    expect([tide.get('pen'), tide.get('label')]).toEqual([1, 'top'])
    expect(thrownBy(() => tide.set('pen', 2)).message).toContain('Replace it whole')
  })
})
