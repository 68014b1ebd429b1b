import fc from 'fast-check'
import { List, Map } from 'immutable'
import { createTide, derive } from 'tide-machine'
import { describe, expect, test, vi } from 'vitest'
import { propertySettings, setUp, thrownBy } from '../support/helpers'

function listen(tide, target) {
  const heard = []
  tide.subscribe(target, (...args) => heard.push(args))
  return heard
}

describe('subscribers', () => {
  test('hear of writes at, above and below their path, and of no others', () => {
    const { tide } = setUp({ state: { a: { b: 1, c: 1 }, d: 1 } })
    const [a, b] = [listen(tide, 'a'), listen(tide, 'a.b')]
    tide.set('d', 2)
    tide.set('a.b', 2)
    tide.set('a', { b: 2, c: 2 })
    tide.set([], { a: { b: 3 } })
    expect(b).toEqual([
      [2, 1],
      [3, 2],
    ])
    expect(a).toHaveLength(3)
  })

  test.each([[['a', 'b']], [List(['a', 'b'])]])('hear of items that a removal moves up', (list) => {
    const { tide } = setUp({ state: { list } })
    const second = listen(tide, 'list.1')
    tide.remove('list.0')
    expect(second).toEqual([[undefined, 'b']])
  })

  test('a write reads nothing on behalf of subscribers it does not touch', () => {
    let reads = 0
    const row = () => ({
      get n() {
        return ++reads && 0
      },
    })
    const { tide } = setUp({ state: Map(Array.from({ length: 1000 }, (_, id) => [id, row()])) })
    for (let id = 0; id < 1000; id++) tide.subscribe([id, 'n'], () => {})
    reads = 0
    tide.set([7], { n: 1 })
    tide.remove([8])
    expect(reads).toBeLessThan(5)
  })

  test('a batch returns its result and notifies once, at its outermost end', () => {
    const { tide } = setUp({ state: { n: 0, back: 0 } })
    const [n, back] = [listen(tide, 'n'), listen(tide, 'back')]
    const result = tide.batch(() => {
      tide.batch(() => tide.set('n', 1))
      tide.set('n', 2)
      tide.set('back', 1)
      tide.set('back', 0)
      return [tide.get('n'), n.length]
    })
    expect([result, n, back]).toEqual([[2, 0], [[2, 0]], []])
  })

  test('a batch that throws still notifies', () => {
    const { tide } = setUp({ state: { n: 0 } })
    const n = listen(tide, 'n')
    expect(() =>
      tide.batch(() => {
        tide.set('n', 1)
        throw new Error('no')
      }),
    ).toThrow('no')
    expect(n).toEqual([[1, 0]])
  })

  test('a subscriber reads its own write, and all have run when the outer set returns', () => {
    const { tide } = setUp({ state: { a: 0, b: 0 } })
    const seen = []
    tide.subscribe('a', (a) => seen.push((tide.set('b', a * 2), tide.get('b'))))
    const b = listen(tide, 'b')
    tide.set('a', 2)
    expect([seen, b]).toEqual([[4], [[4, 0]]])
  })

  test('one that is removed while others run is not called, and removing twice is harmless', () => {
    const { tide } = setUp({ state: { n: 0 } })
    const listener = vi.fn()
    tide.subscribe('n', () => off())
    const off = tide.subscribe('n', listener)
    const later = listen(tide, 'n')
    tide.set('n', 1)
    tide.set('n', 2)
    expect(listener).not.toHaveBeenCalled()
    expect(later).toHaveLength(2)
  })

  test('one that throws is reported and stops no other', () => {
    const { tide, errors } = setUp({ state: { n: 0 } })
    const error = new Error('no')
    tide.subscribe('n', () => {
      throw error
    })
    const n = listen(tide, 'n')
    tide.set('n', 1)
    expect([n, errors]).toEqual([[[1, 0]], [{ error }]])
  })

  test('without onError, or if that throws, the error goes to the console', () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    for (const onError of [
      undefined,
      () => {
        throw 'from onError'
      },
    ]) {
      const tide = createTide({ state: 0, onError })
      tide.subscribe([], () => {
        throw 'from subscriber'
      })
      tide.set([], 1)
    }
    expect(log.mock.calls).toEqual([['from subscriber'], ['from onError']])
  })

  test('subscribers that write to each other are refused after 100 rounds', () => {
    const { tide, errors } = setUp({ state: { a: 0, b: 0, c: 0 } })
    tide.subscribe('a', (a) => tide.set('b', a + 1))
    tide.subscribe('b', (b) => tide.set('a', b + 1))
    const a = listen(tide, 'a')
    tide.set('a', 1)
    expect(errors.map(({ error }) => error.code)).toEqual(['loop'])
    expect(tide.get()).toEqual({ a: 101, b: 100, c: 0 })
    expect(a.at(-1)[0]).toBe(101)
    tide.set('c', 1)
    expect(tide.get('c')).toBe(1)
  })

  test('a listener that is no function is refused', () => {
    expect(thrownBy(() => setUp().tide.subscribe('a')).code).toBe('bad-option')
  })
})

describe('selectors', () => {
  test('rerun only when a path they last read changes', () => {
    const { tide } = setUp({ state: { which: 'a', a: 1, b: 2 } })
    const selector = vi.fn((get) => ({ value: get(get('which')) }))
    const heard = listen(tide, selector)
    tide.set('b', 3)
    tide.set('which', 'b')
    tide.set('a', 4)
    tide.set('b', 5)
    expect(heard.map(([{ value }]) => value)).toEqual([3, 5])
    expect(selector).toHaveBeenCalledTimes(3)
  })

  test('a derived value is computed once for all readers of a store, watched or not', () => {
    const compute = vi.fn((get) => ({ double: get('n') * 2 }))
    const double = derive(compute)
    const [{ tide }, other] = [setUp({ state: { n: 1, m: 0 } }), setUp({ state: { n: 5 } })]
    const first = tide.get(double)
    tide.set('m', 1)
    expect(tide.get((get) => double(get))).toBe(first)
    listen(tide, double)
    listen(tide, (get) => get(double).double)
    tide.set('n', 2)
    expect(tide.get(double)).toEqual({ double: 4 })
    expect(compute).toHaveBeenCalledTimes(2)
    expect(other.tide.get(double)).toEqual({ double: 10 })
  })

  test('never see half of an update, and rest when a derived input comes out the same', () => {
    const { tide } = setUp({ state: { n: 1 } })
    const [plus, minus] = [derive((get) => get('n')), derive((get) => -get('n'))]
    const positive = derive((get) => get('n') > 0)
    const sums = []
    const sign = vi.fn((get) => get(positive))
    listen(tide, (get) => sums.push(get(plus) + get(minus)))
    listen(tide, sign)
    tide.set('n', 2)
    expect(sums).toEqual([0, 0])
    expect(sign).toHaveBeenCalledTimes(1)
  })

  test('one that throws is reported, and recovers', () => {
    const { tide, errors } = setUp({ state: { user: { name: 'a' } } })
    const name = derive((get) => get('user').name)
    const heard = listen(tide, (get) => get(name))
    tide.set('user', null)
    expect(() => tide.get(name)).toThrow(TypeError)
    tide.set('user', { name: 'b' })
    expect(errors).toHaveLength(1)
    expect(heard).toEqual([['b', 'a']])
  })

  test('a derived value that reads itself is a loop, for as long as it does', () => {
    const { tide, errors } = setUp({ state: { cycle: false } })
    const a = derive((get) => (get('cycle') ? get(b) : 1))
    const b = derive((get) => get(a) + 1)
    listen(tide, b)
    tide.set('cycle', true)
    expect(errors[0].error.code).toBe('loop')
    tide.set('cycle', false)
    expect([tide.get(a), tide.get(b)]).toEqual([1, 2])
  })

  test('after any writes, each subscriber has heard the value that a fresh read gives', () => {
    const key = fc.constantFrom('a', 'b', 0, '0', 1)
    const path = fc.array(key, { maxLength: 3 })
    const leaf = fc.integer({ min: 0, max: 2 })
    const value = fc.oneof(
      leaf,
      fc.array(leaf, { maxLength: 2 }),
      leaf.map((n) =>
        Map([
          [0, n],
          ['a', List([n])],
        ]),
      ),
      leaf.map((a) => ({ a })),
    )
    const step = fc.record({
      kind: fc.constantFrom('set', 'set', 'remove', 'read', 'toggle'),
      path,
      value,
      at: fc.nat(5),
    })
    const check = (paths, batches) => {
      const tide = createTide({ state: {} })
      const choose = (get, shared) => (get(paths[0]) ? get(shared) : get(paths[2]))
      const first = derive((get) => get(paths[1]))
      const second = derive((get) => choose(get, first))
      const targets = [...paths, first, second, (get) => choose(get, second)]
      const plain = (get) => choose(get, paths[1])
      const fresh = [...paths, paths[1], plain, plain]
      const watching = []
      function toggle(at) {
        if (watching[at]) return (watching[at] = watching[at].off())
        const entry = (watching[at] = { value: tide.get(targets[at]) })
        entry.off = tide.subscribe(targets[at], (next, previous) => {
          entry.value = previous === entry.value && next !== previous ? next : 'out of order'
        })
      }
      targets.forEach((_, at) => toggle(at))
      for (const batch of batches) {
        tide.batch(() => {
          for (const { kind, path, value, at } of batch) {
            if (kind === 'toggle') toggle(at)
            else if (kind === 'read') expect(tide.get(targets[at])).toBe(tide.get(fresh[at]))
            else {
              try {
                tide[kind](path, value)
              } catch (error) {
                expect(error.code).toBe('bad-path')
              }
            }
          }
        })
        watching.forEach((entry, at) => entry && expect(entry.value).toBe(tide.get(fresh[at])))
      }
    }
    const batches = fc.array(fc.array(step, { maxLength: 4 }), { maxLength: 20, size: 'max' })
    fc.assert(fc.property(fc.tuple(path, path, path), batches, check), propertySettings(300))
  })
})

test.each([[[0]], [[1]], [[2]], [[1, 0]], [[2, 2, 1]], [[0, 2, 1]]])(
  'subscribers of one path run in their order after %j of them have left',
  (leaving) => {
    const { tide } = setUp({ state: { n: 0 } })
    const heard = []
    const subscribe = (id) => tide.subscribe('n', () => heard.push(id))
    const ends = [0, 1, 2].map(subscribe)
    leaving.forEach((id) => ends[id]())
    subscribe(3)
    tide.set('n', 1)
    expect(heard).toEqual([0, 1, 2, 3].filter((id) => !leaving.includes(id)))
  },
)
