import fc from 'fast-check'
import { fromJS, getIn, is, List, Map, Record, setIn } from 'immutable'
import * as classic from 'tide-machine/classic'
import { describe, expect, test, vi } from 'vitest'
import { propertySettings, thrownBy } from '../support/helpers'
import { tideWith } from './setUp'

const { Tide, curry } = classic

test('the entry exports the names of tide and tide-fire', () => {
  expect(Object.keys(classic).sort().join(' ')).toBe(
    'Actions Component Tide addActions curry init initActions logging wrap',
  )
})

describe('state', () => {
  test('is null at first', () => {
    expect(new Tide().state).toBe(null)
    expect(new Tide().getState()).toBe(null)
  })

  test.each([['text'], [0], [undefined], [{ a: 1 }], [List([1])], [() => 1]])(
    'can be %o, and is stored at once and as given',
    (value) => {
      const tide = new Tide()
      tide.setState(value)
      expect(tide.state).toBe(value)
      expect(tide.getState()).toBe(value)
    },
  )

  test('setState calls emitChange with its options, once the state is stored', () => {
    const tide = new Tide()
    const seen = []
    tide.emitChange = (options) => seen.push([options, tide.state])
    tide.setState('a', { immediate: true })
    expect(seen).toEqual([[{ immediate: true }, 'a']])
  })

  test('updateState and mutate go through setState, with their options', () => {
    const tide = tideWith({ n: 1 })
    const setState = vi.spyOn(tide, 'setState')
    const options = { immediate: true }
    tide.updateState((state) => state.set('n', 2), options)
    tide.mutate('n', 3, options)
    expect(setState.mock.calls).toEqual([
      [Map({ n: 2 }), options],
      [Map({ n: 3 }), options],
    ])
    expect(tide.state).toBe(setState.mock.calls[1][0])
  })

  test('mutate and get take a dotted path or an array, and mutate an updater', () => {
    const tide = tideWith({ a: { list: [1], 'x.y': 0 } })
    tide.mutate('a.list.0', (n) => n + 1)
    tide.mutate(['a', 'x.y'], 5)
    tide.mutate('b.c', (missing) => [missing])
    expect(tide.get(['a', 'list', 0])).toBe(2)
    expect(tide.get(['a', 'x.y'])).toBe(5)
    expect(tide.get('b')).toEqual(Map({ c: [undefined] }))
    expect(tide.get('no.such.path')).toBe(undefined)
    expect(new Tide().get('a')).toBe(undefined)
  })

  test('mutate ignores an unknown Record field', () => {
    const tide = new Tide()
    const user = Record({ name: '' })()
    tide.setState(user)
    tide.mutate('nmae', 'Ada')
    expect(tide.state).toBe(user)
  })

  test('mutate and get agree with setIn and getIn on any tree and path', () => {
    const key = fc.constantFrom('a', 0, '0', 1, '1', -1, '-1', List([1]))
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(1, null, undefined),
        fc.array(fc.tuple(key, tie('tree')), { maxLength: 4 }).map((entries) => Map(entries)),
        fc.array(tie('tree'), { maxLength: 2 }).map((items) => List(items)),
        fc.record({ a: tie('tree'), 0: tie('tree') }, { noNullPrototype: true }),
      ),
    }))
    const attempt = (fn) => {
      try {
        return fromJS([fn()])
      } catch (error) {
        return error.message
      }
    }
    const property = fc.property(tree, fc.array(key, { maxLength: 3 }), (state, path) => {
      const tide = new Tide()
      tide.state = state
      expect(tide.get(path)).toBe(getIn(state, path))
      const got = attempt(() => (tide.mutate(path, 'new'), tide.state))
      expect(got).toEqual(attempt(() => setIn(state, path, 'new')))
      expect(is(tide.get(path), 'new') || tide.state === state).toBe(true)
    })
    fc.assert(property, propertySettings(500))
  })

  test('a bad path or a throwing updater changes nothing', () => {
    const tide = tideWith({ n: 1 })
    const { state } = tide
    expect(thrownBy(() => tide.mutate(undefined, 1)).code).toBe('bad-path')
    expect(() => tide.mutate('n.deeper', 1)).toThrow('non-data-structure')
    expect(() => tide.mutate('n', () => JSON.parse('{'))).toThrow(SyntaxError)
    expect(() => tide.updateState('n')).toThrow('must be a function, not "n"')
    expect(tide.state).toBe(state)
  })
})

describe('state middleware', () => {
  const tag = (name) => (next) => (oldState, newState) => next(oldState, newState + name)

  test('gets the old and the new state, and its result is stored', () => {
    const tide = new Tide()
    tide.setState('old')
    tide.addMiddleware((next) => (oldState, newState) => `${oldState}>${next(oldState, newState)}`)
    tide.setState('new')
    expect(tide.state).toBe('old>new')
  })

  test('the last added is outermost, also from the constructor', () => {
    const tide = new Tide({ middleware: [tag('a'), tag('b')] })
    tide.addMiddleware(tag('c'))
    tide.setState('')
    expect(tide.state).toBe('cba')
  })

  test('is built when it is added, not at each write', () => {
    const middleware = vi.fn(tag('a'))
    const tide = new Tide({ middleware: [middleware] })
    expect(middleware).toHaveBeenCalledTimes(1)
    tide.setState('1')
    tide.setState('2')
    expect(middleware).toHaveBeenCalledTimes(1)
  })

  test('sees the very tree that mutate stores, and can refuse it', () => {
    let seen
    const middleware = [(next) => (a, b) => (b.get('n') < 0 ? a : (seen = next(a, b)))]
    const tide = tideWith({ n: 1 }, { middleware })
    tide.mutate('n', 2)
    tide.mutate('n', -1)
    expect(tide.state).toBe(seen)
    expect(tide.get('n')).toBe(2)
  })

  test('a bad one is refused, and the chain stays', () => {
    const tide = new Tide({ middleware: [tag('a')] })
    expect(() => tide.addMiddleware({})).toThrow('must be a function, not an object')
    expect(() => tide.addMiddleware(() => {})).toThrow('What a state middleware returns')
    expect(() => new Tide({ middleware: tag('a') })).toThrow('an array of functions')
    tide.setState('')
    expect(tide.state).toBe('a')
  })
})

describe('props', () => {
  test('addProp sets a member, and throws if the name is taken', () => {
    const tide = new Tide()
    tide.addProp('api', 0)
    for (const name of ['api', 'mutate', 'state', 'store']) {
      expect(() => tide.addProp(name, 1)).toThrow(`already has "${name}"`)
    }
    expect(tide.api).toBe(0)
  })

  test('addComponentProp does the same for getComponentProps', () => {
    const tide = new Tide()
    expect(tide.getComponentProps()).toEqual({})
    tide.addComponentProp('api', 0)
    tide.addComponentProp('mutate', 1)
    expect(() => tide.addComponentProp('api', 1)).toThrow('already has "api"')
    expect(tide.getComponentProps()).toEqual({ api: 0, mutate: 1 })
    expect(tide.api).toBe(undefined)
  })
})

describe('curry', () => {
  const join = (a, b, c, ...more) => [a, b, c, ...more].join('')

  test('collects arguments until it has fn.length of them', () => {
    expect(curry(join)(1)(2)(3)).toBe('123')
    expect(curry(join, 1)()(2, 3)).toBe('123')
    expect(curry(join, 1, 2, 3)).toBe('123')
    expect(curry(join, 1, 2)(3, 4)).toBe('1234')
  })

  test('a partial application can be used twice', () => {
    const partial = curry(join, 1)(2)
    expect([partial(3), partial(4)]).toEqual(['123', '124'])
  })

  test('refuses what is no function', () => {
    expect(() => curry('join')).toThrow('must be a function, not "join"')
  })
})
