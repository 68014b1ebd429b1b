import { fromJS, List, Map, OrderedMap, Record, Set } from 'immutable'
import { createTide } from 'tide-machine'
import { describe, expect, test, vi } from 'vitest'
import { setUp, thrownBy } from '../support/helpers'

const Todo = Record({ title: '', done: false })

describe('reading and writing', () => {
  test('the tree is the context of the root statechart', () => {
    const { tide } = setUp({ state: { n: 1 } })
    tide.set('n', 2)
    expect(tide.actor.getSnapshot().context.state).toBe(tide.get())
    expect(tide.actor.getSnapshot().matches('live')).toBe(true)
    expect(tide.get()).toEqual({ n: 2 })
  })

  test('a path leads through any mix of containers, and the old tree is left alone', () => {
    const state = { lists: Map({ a: List([{ todos: [Todo()] }]) }), other: {} }
    const { tide } = setUp({ state })
    tide.set('lists.a.0.todos.0.done', true)
    expect(tide.get(['lists', 'a', 0, 'todos', 0, 'done'])).toBe(true)
    expect(tide.get('other')).toBe(state.other)
    expect(state.lists.getIn(['a', 0, 'todos', 0, 'done'])).toBe(false)
  })

  test.each([
    'nope',
    'nope.deeper',
    'text.length',
    'nothing.x',
    'list.-1',
    'list.size',
    'array.length',
    'array.-1',
    'todo.toJS',
    'constructor',
    '__proto__',
    'array.map',
    [['map', undefined]],
  ])('the missing path %s gives undefined', (path) => {
    const state = {
      text: 'a',
      nothing: null,
      list: List([1]),
      array: [1],
      todo: Todo(),
      map: Map(),
    }
    expect(setUp({ state }).tide.get(path)).toBeUndefined()
  })

  test('values are stored as given, and missing parents match their container', () => {
    const { tide } = setUp({ state: { map: Map() } })
    const value = { a: [1] }
    tide.set('map.a.b', value)
    tide.set('plain.a.b', 1)
    expect(tide.get('map.a.b')).toBe(value)
    expect(Map.isMap(tide.get('map.a'))).toBe(true)
    expect(tide.get('plain')).toStrictEqual({ a: { b: 1 } })
  })

  test('set takes an updater, undefined, the root, or only a path', () => {
    const { get, set } = setUp({ state: { n: 1 } }).tide
    set('n', (n) => n + 1)
    set('n')((n) => n * 10)
    expect(get('n')).toBe(20)
    set('n', undefined)
    set('m', undefined)
    expect(get()).toStrictEqual({ n: undefined, m: undefined })
    set([], 'text')
    expect(get([])).toBe('text')
  })

  test('a key with a dot needs the array', () => {
    const { tide } = setUp({ state: Map() })
    tide.set(['a.b'], 1)
    expect([tide.get(['a.b']), tide.get('a.b')]).toEqual([1, undefined])
  })

  test('an identical value changes nothing', () => {
    const state = { n: NaN, todo: Todo(), deep: { list: [1] } }
    const { tide } = setUp({ state })
    tide.set('n', NaN)
    tide.set('todo.done', false)
    tide.set('deep.list.0', 1)
    tide.set('no.such.entry', (value) => value)
    tide.remove('no.such.entry')
    tide.remove('deep.list.4')
    expect(tide.get()).toBe(state)
  })

  test('remove deletes an entry, moves later items up, and gives a Record its default', () => {
    const state = {
      map: Map({ a: 1 }),
      object: { a: 1 },
      list: List([1, 2]),
      array: [1, 2],
      todo: Todo({ title: 'a' }),
    }
    const { tide } = setUp({ state })
    for (const path of ['map.a', 'object.a', 'list.0', 'array.0', 'todo.title']) tide.remove(path)
    expect(fromJS(tide.get()).toJS()).toStrictEqual({
      map: {},
      object: {},
      list: [2],
      array: [2],
      todo: Todo().toJS(),
    })
  })

  test('5 and "5" name one entry, and the exact key wins', () => {
    const both = Map([
      [5, 'number'],
      ['5', 'string'],
    ])
    const { tide } = setUp({
      state: { numbers: OrderedMap([[5, 'a']]), strings: Map({ 5: 'a' }), both },
    })
    const heard = []
    for (const path of ['numbers.5', ['numbers', 5], 'both.5', ['both', 5]])
      tide.subscribe(path, (value) => heard.push(value))
    tide.set('numbers.5', 'b')
    tide.set(['strings', 5], 'b')
    tide.set(['both', 5], 'changed')
    expect([...tide.get('numbers')]).toEqual([[5, 'b']])
    expect([...tide.get('strings')]).toEqual([['5', 'b']])
    expect(tide.get('both.5')).toBe('string')
    expect(heard).toEqual(['b', 'b', 'changed'])
    expect(tide.get('numbers.05')).toBeUndefined()
    tide.remove('numbers.5')
    expect(tide.get('numbers').size).toBe(0)
  })

  test('an object without a prototype stays one', () => {
    const { tide } = setUp({ state: Object.create(null) })
    tide.set('a', 1)
    expect(Object.getPrototypeOf(tide.get())).toBe(null)
  })

  test('a write made by an updater is kept', () => {
    const { tide } = setUp({ state: { a: 0, b: 0 } })
    tide.set('a', () => (tide.set('b', 2), 1))
    expect(tide.get()).toEqual({ a: 1, b: 2 })
  })

  test('a write made while the root actor is busy is visible at once', () => {
    const { tide } = setUp({ state: { a: 0, b: 0 } })
    const seen = []
    const { unsubscribe } = tide.actor.subscribe(() => {
      unsubscribe()
      for (const b of [1, 2, 1]) seen.push((tide.set('b', b), tide.get('b')))
    })
    tide.set('a', 1)
    expect(seen).toEqual([1, 2, 1])
    expect(tide.actor.getSnapshot().context.state).toEqual({ a: 1, b: 1 })
  })

  test('two stores share nothing', () => {
    const state = { n: 0 }
    const [a, b] = [setUp({ state }).tide, setUp({ state }).tide]
    a.set('n', 1)
    expect(b.get('n')).toBe(0)
  })
})

describe('bad input', () => {
  test.each([
    ['todo.titel', 'Did you mean "title"?'],
    ['nothing.x', '"nothing" holds null'],
    ['n.x.y', '"n" holds 1'],
    ['date.x', '"date" holds an object'],
    ['set.a', '"set" holds an object'],
    ['__proto__.polluted', '__proto__'],
    ['fresh.__proto__.polluted', '__proto__'],
    ['list.first', '"first" is no list index'],
    ['list.-1', 'no list index'],
    ['array.length', 'no list index'],
    ['array.1.5e9.x', 'holds 2'],
    [['array', 2 ** 31], 'no list index'],
    [['map', undefined], 'undefined is no key'],
    ['map..a', '"" is no key'],
    [5, '5 is no path'],
    [Array(257).fill('a'), '257 segments'],
  ])('writing %s is bad-path and changes nothing', (path, message) => {
    const state = {
      todo: Todo(),
      nothing: null,
      n: 1,
      date: new Date(),
      set: Set(['a']),
      list: List([1]),
      array: [1, 2],
      map: Map(),
    }
    const { tide } = setUp({ state })
    const updater = vi.fn(() => true)
    const error = thrownBy(() => tide.set(path, updater))
    expect(error).toMatchObject({ name: 'TideError', code: 'bad-path' })
    expect(error.message).toContain(message)
    expect(thrownBy(() => tide.remove(path)).code).toBe('bad-path')
    expect(updater).not.toHaveBeenCalled()
    expect(tide.get()).toBe(state)
    expect({}.polluted).toBeUndefined()
    tide.set('n', 2)
    expect(tide.get('n')).toBe(2)
  })

  test('256 segments, "constructor", and "__proto__" in a Map are fine', () => {
    const { tide } = setUp({ state: { map: Map() } })
    for (const path of [Array(256).fill('a'), 'constructor.prototype.polluted', 'map.__proto__']) {
      tide.set(path, 1)
      expect(tide.get(path)).toBe(1)
    }
    expect({}.polluted).toBeUndefined()
  })

  test('the root cannot be removed', () => {
    expect(thrownBy(() => setUp().tide.remove([])).code).toBe('bad-path')
  })

  test('what an updater throws comes out of set, and the store goes on', () => {
    const { tide, errors } = setUp({ state: { n: 0 } })
    const error = new Error('no')
    expect(
      thrownBy(() =>
        tide.set('n', () => {
          throw error
        }),
      ),
    ).toBe(error)
    tide.set('n', (n) => n + 1)
    expect([tide.get('n'), errors]).toEqual([1, []])
  })

  test.each([
    [undefined, 'must be an object'],
    [{}, 'state must be given'],
    [{ state: 0, middlewares: [] }, 'Did you mean "middleware"?'],
    [{ state: 0, middleware: [1] }, 'an array of functions'],
    [{ state: 0, onError: 'log' }, 'a function, not "log"'],
    [{ state: 0, clock: {} }, 'an XState clock'],
    [{ state: 0, actions: [] }, 'an object of modules'],
    [{ state: 0, actions: { todo: undefined } }, 'Module "todo" must be'],
    [{ state: 0, actions: { 'a.b': {} } }, 'without dots'],
  ])('createTide(%j) is bad-option', (options, message) => {
    const error = thrownBy(() => createTide(options))
    expect(error.code).toBe('bad-option')
    expect(error.message).toContain(message)
  })
})
