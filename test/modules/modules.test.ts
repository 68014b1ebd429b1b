import { action, flow } from 'tide-machine'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { createMachine } from 'xstate'
import { deferred, manual, rejection, setUp, thrownBy, tick } from '../support/helpers'

beforeEach(() => void vi.spyOn(console, 'warn'))
afterEach(() => expect(console.warn).not.toHaveBeenCalled())

const echo = (data) => data

describe('a lazy module', () => {
  test("may hold policies or a context function, and be fired from a machine's action", async () => {
    const save = action({ retry: 1 }, echo)
    const go = (tide) => () => ['eager.save', 'lazy.save'].forEach((name) => tide.fire(name, 1))
    const { tide } = setUp({
      actions: {
        eager: { save },
        lazy: async () => ({ save }),
        counter: async () => createMachine({ context: () => ({ count: 0 }) }),
        starter: flow((tide) => createMachine({ on: { go: { actions: go(tide) } } })),
      },
    })
    tide.fire('starter.go')
    await tide.settled()
    expect([tide.status('eager.save').data, tide.status('lazy.save').data]).toEqual([1, 1])
    expect((await tide.load('counter')).getSnapshot().context).toEqual({ count: 0 })
  })

  test('is imported once, at first use, and runs waiting calls in order', async () => {
    const chunk = deferred()
    const lazy = vi.fn(() => chunk.promise)
    const { tide } = setUp({ actions: { lazy } })
    await tick()
    expect(lazy).not.toHaveBeenCalled()

    const log = []
    const controller = new AbortController()
    tide.fire('lazy.log', 1)
    tide.fire('lazy.log', 2, { signal: controller.signal })
    const typo = tide.fire('lazy.lgo')
    tide.fire('lazy.log', 3)
    controller.abort()
    expect(tide.actor.getSnapshot().children.lazy).toBeUndefined()
    expect(tide.status('lazy.log').pending).toBe(2)
    chunk.resolve({ log: (n) => log.push(n) })

    expect(await tide.load('lazy')).toBe(tide.actor.getSnapshot().children.lazy)
    tide.fire('lazy.log', 4)
    expect(log).toEqual([1, 3, 4])
    expect((await rejection(typo)).message).toContain('"lazy.log"')
    expect(lazy).toHaveBeenCalledTimes(1)
  })

  test.each([
    ['a promise', Promise.resolve({ echo })],
    ['a default export', async () => ({ default: { echo }, other: 1 })],
    ['a loaded default export', { default: { echo } }],
    ['a module with a handler named default', async () => ({ default: echo, echo })],
  ])('may be %s', async (_, lazy) => {
    expect(await setUp({ actions: { lazy } }).tide.fire('lazy.echo', 1)).toBe(1)
  })

  const cause = new Error('offline')
  test.each([
    ['rejects', () => Promise.reject(cause), cause],
    [
      'throws',
      () => {
        throw cause
      },
      cause,
    ],
    ['gives no module', async () => 5, expect.objectContaining({ code: 'bad-option' })],
  ])('whose import %s is load-failed, and the next fire tries again', async (_, broken, cause) => {
    const lazy = vi.fn(async () => ({ echo })).mockImplementationOnce(broken)
    const { tide, errors } = setUp({ actions: { lazy } })
    const waiting = [tide.fire('lazy.echo')]
    for (const call of waiting)
      expect(await rejection(call)).toMatchObject({ code: 'load-failed', cause })
    expect(errors).toHaveLength(1)
    expect(await tide.fire('lazy.echo', 1)).toBe(1)
  })

  test('a failed import rejects every waiting call and load', async () => {
    const { tide } = setUp({
      actions: { lazy: () => Promise.reject(cause), promised: Promise.reject(cause) },
    })
    const waiting = [tide.fire('lazy.a'), tide.fire('lazy.b'), tide.load('lazy')].map(rejection)
    for (const error of await Promise.all(waiting)) expect(error.code).toBe('load-failed')
    await tick()
    expect((await rejection(tide.load('promised'))).cause).toBe(cause)
  })

  test('onError may fire again when an import fails', async () => {
    const lazy = vi.fn(async () => ({ echo })).mockRejectedValueOnce(cause)
    let again
    const { tide } = setUp({
      actions: { lazy },
      onError: () => (again = tide.fire('lazy.echo', 2)),
    })
    await rejection(tide.fire('lazy.echo', 1))
    expect(await again).toBe(2)
  })

  test('never starts once the store has stopped', async () => {
    const handler = vi.fn()
    const { tide } = setUp({ actions: { lazy: async () => ({ handler }) } })
    const waiting = [tide.fire('lazy.handler'), tide.load('lazy')].map(rejection)
    tide.stop()
    await tick()
    for (const error of await Promise.all(waiting)) expect(error.reason).toBe('stopped')
    expect(handler).not.toHaveBeenCalled()
  })
})

describe('addActions', () => {
  test('replaces a module, while the state stays and running handlers finish', async () => {
    const { handler, runs } = manual()
    const { tide } = setUp({
      state: { n: 1 },
      actions: { a: { plain: handler, timed: action({ timeout: 9 }, handler) } },
    })
    const calls = [tide.fire('a.plain'), tide.fire('a.timed')]
    tide.addActions({ a: { plain: () => 'new' }, b: { echo } })
    runs[0].context.set('n', (n) => n + 1)
    runs.forEach((run) => run.resolve('old'))
    expect(await Promise.all([...calls, tide.fire('a.plain'), tide.fire('b.echo', 1)])).toEqual([
      'old',
      'old',
      'new',
      1,
    ])
    expect(tide.get('n')).toBe(2)
  })

  test.each([
    ['loaded', { which: () => 'new' }],
    ['lazy', async () => ({ which: () => 'new' })],
  ])('a %s module wins over an import under way', async (_, lazy) => {
    const chunk = deferred()
    const { tide } = setUp({ actions: { lazy: () => chunk.promise } })
    const [call, loading] = [tide.fire('lazy.which'), tide.load('lazy')]
    tide.addActions({ lazy })
    chunk.resolve({ which: () => 'old' })
    await tick()
    expect([await call, await tide.fire('lazy.which')]).toEqual(['new', 'new'])
    expect(await loading).toBe(tide.actor.getSnapshot().children.lazy)
  })

  test('adds nothing if one module is invalid', async () => {
    const { tide } = setUp()
    expect(thrownBy(() => tide.addActions({ good: { echo }, bad: null })).code).toBe('bad-option')
    expect((await rejection(tide.fire('good.echo'))).code).toBe('unknown-action')
  })

  test('works while the root actor is busy', async () => {
    const { tide } = setUp()
    let call
    const { unsubscribe } = tide.actor.subscribe(() => {
      unsubscribe()
      tide.addActions({ a: { which: () => 'first' } })
      tide.addActions({ a: { which: () => 'second' } })
      call = tide.fire('a.which')
    })
    tide.set('n', 1)
    expect(await call).toBe('second')
    expect(await tide.load('a')).toBe(tide.actor.getSnapshot().children.a)
  })
})

test('restart cancels the calls of one module and gives it a new actor', async () => {
  const { handler } = manual()
  const { tide } = setUp({ actions: { a: { handler }, ab: { handler } } })
  const before = await tide.load('a')
  const call = tide.fire('a.handler')
  tide.fire('ab.handler')
  tide.restart('a')
  expect((await rejection(call)).reason).toBe('aborted')
  expect(tide.status('ab.handler').pending).toBe(1)
  expect(before.getSnapshot().status).toBe('stopped')
  expect((await tide.load('a')).getSnapshot().status).toBe('active')
})

test('load and restart name the nearest module for a typo', async () => {
  const { tide } = setUp({ actions: { travel: {} } })
  for (const error of [
    await rejection(tide.load('travle')),
    thrownBy(() => tide.restart('travle')),
  ]) {
    expect(error).toMatchObject({
      code: 'unknown-action',
      message: expect.stringContaining('"travel"'),
    })
  }
})
