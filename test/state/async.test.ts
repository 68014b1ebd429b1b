import { action, derive } from 'tide-machine'
import { describe, expect, test, vi } from 'vitest'
import { deferred, setUp, tick } from '../support/helpers'

const boom = new Error('boom')

describe('an async subscriber', () => {
  test('has each rejection reported, and stops no other', async () => {
    const { tide, errors } = setUp({ state: { n: 0 } })
    const heard = []
    tide.subscribe('n', () => Promise.reject(boom))
    tide.subscribe('n', (n) => heard.push(n))
    tide.set('n', 1)
    tide.set('n', 2)
    await tick()
    expect(errors).toEqual([{ error: boom }, { error: boom }])
    expect(heard).toEqual([1, 2])
  })

  test('has its rejection logged without onError', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    const { tide } = setUp({ state: { n: 0 }, onError: undefined })
    tide.subscribe('n', () => Promise.reject(boom))
    tide.set('n', 1)
    await tick()
    expect(logged.mock.calls).toEqual([[boom]])
  })

  test.each([
    ['returns', boom, (tide) => tide.fire('a.fail')],
    ['returns', 'a text', (tide) => tide.fire('a.fail')],
    ['awaits', boom, async (tide) => void (await tide.fire('a.fail'))],
  ])('that %s a call failing with %s adds no report', async (_, error, listener) => {
    const fail = () => Promise.reject(error)
    const { tide, errors } = setUp({ state: { n: 0 }, actions: { a: { fail } } })
    tide.subscribe('n', () => listener(tide))
    tide.set('n', 1)
    await tick()
    expect(errors).toEqual([{ error, action: 'a.fail' }])
  })

  test('may await a call that is cancelled', async () => {
    const find = action({ concurrency: 'latest' }, async () => {})
    const { tide, errors } = setUp({ state: { n: 0 }, actions: { a: { find } } })
    tide.subscribe('n', async () => void (await tide.fire('a.find')))
    tide.set('n', 1)
    tide.set('n', 2)
    await tick()
    expect(errors).toEqual([])
  })

  test('that returns a lazy thenable does not start it', async () => {
    const { tide } = setUp({ state: { n: 0 } })
    const then = vi.fn()
    tide.subscribe('n', () => ({ then }))
    tide.set('n', 1)
    await tick()
    expect(then).not.toHaveBeenCalled()
  })
})

describe('an async selector', () => {
  const double = derive((get) => get('n') * 2)
  const later = (target) => async (get) => (await null, get(target))

  test.each([
    ['a path', 'n', [1, 2]],
    ['a derived value', double, [2, 4]],
    ['another async one', derive(later('n')), [1, 2]],
  ])('depends on %s that it reads after an await', async (_, target, expected) => {
    const { tide } = setUp({ state: { n: 1, other: 0 } })
    const selector = derive(later(target))
    const first = tide.get(selector)
    await first
    tide.set('other', 1)
    expect(tide.get(selector)).toBe(first)
    tide.set('n', 2)
    expect([await first, await tide.get(selector)]).toEqual(expected)
  })

  test('is followed inside an object, but a function that reads later is not', async () => {
    const { tide } = setUp({ state: { n: 1 } })
    const boxed = derive((get) => ({ promise: get(later('n')) }))
    const lookUp = derive((get) => (path) => get(path))
    const read = tide.get(lookUp)
    expect([await tide.get(boxed).promise, read('n')]).toEqual([1, 1])
    tide.set('n', 2)
    expect([await tide.get(boxed).promise, tide.get(lookUp)]).toEqual([2, read])
  })

  test('tells its subscriber, until that leaves', async () => {
    const { tide } = setUp({ state: { n: 1 } })
    const heard = []
    const unsubscribe = tide.subscribe(later(double), (promise) => heard.push(promise))
    for (const n of [2, 3]) {
      await tick()
      tide.set('n', n)
    }
    unsubscribe()
    await tick()
    tide.set('n', 4)
    expect(await Promise.all(heard)).toEqual([4, 6])
  })

  test('notices a return to the tree that it began with', async () => {
    const state = { n: 1 }
    const { tide } = setUp({ state })
    const selector = derive(later('n'))
    const first = tide.get(selector)
    tide.set('n', 2)
    expect(await first).toBe(2)
    tide.set([], state)
    expect(await tide.get(selector)).toBe(1)
  })

  test('does not depend on what an outdated run reads', async () => {
    const { tide } = setUp({ state: { which: 'a', a: 1, b: 2 } })
    const gate = deferred()
    const selector = derive(async (get) => {
      const which = get('which')
      await gate.promise
      return get(which)
    })
    const listener = vi.fn()
    tide.subscribe(selector, listener)
    tide.set('which', 'b')
    gate.resolve()
    await tick()
    tide.set('a', 10)
    expect(listener).toHaveBeenCalledTimes(1)
  })
})
