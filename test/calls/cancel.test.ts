import { getEventListeners } from 'node:events'
import { action, isCancelled } from 'tide-machine'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { manual, rejection, setUp, tick } from '../support/helpers'

// XState warns of events sent to stopped actors.
beforeEach(() => void vi.spyOn(console, 'warn'))
afterEach(() => expect(console.warn).not.toHaveBeenCalled())

function withManual(more = {}) {
  const { handler, runs } = manual()
  return {
    ...setUp({ state: { n: 0 }, actions: { a: { run: handler, other: handler, ...more } } }),
    runs,
  }
}

describe('cancelling', () => {
  test('rejects the call, aborts its signal, mutes it, and reports nothing', async () => {
    const { tide, runs, errors } = withManual()
    const call = tide.fire('a.run')
    tide.fire('a.other')
    const { set, remove, fire, reset, signal } = runs[0].context
    signal.addEventListener('abort', () => set('n', 1))
    tide.cancel('a.run')
    set('n', 2)
    remove('n')
    reset({})
    runs[0].reject(new Error('late'))
    const error = await rejection(call)
    expect([isCancelled(error), error.reason, signal.reason]).toEqual([true, 'aborted', error])
    expect(isCancelled(await rejection(fire('a.run')))).toBe(true)
    expect([tide.get(), runs.length, errors]).toEqual([{ n: 0 }, 2, []])
    expect(tide.status('a.other').pending).toBe(1)
    runs[0].context.tide.set('n', 3)
    expect(tide.get('n')).toBe(3)
  })

  test('a signal first asked for after the end is aborted', () => {
    const { tide, runs } = withManual()
    tide.fire('a.run')
    tide.cancel()
    expect(runs[0].context.signal.aborted).toBe(true)
  })

  test('reaches the calls made with its own fire, however long their chain', () => {
    const { tide, runs } = withManual()
    tide.fire('a.run')
    runs[0].context.tide.fire('a.other', 'independent')
    runs[0].context.fire('a.other')
    for (let i = 0; i < 10_000; i++) runs.at(-1).context.fire('a.other')
    tide.cancel('a.run')
    expect(runs.filter(({ context }) => !context.signal.aborted).map(({ data }) => data)).toEqual([
      'independent',
    ])
  })

  test('a handler that rethrows a cancellation counts as cancelled', async () => {
    const { tide, errors } = withManual({ outer: (_, { fire }) => fire('a.run') })
    const call = tide.fire('a.outer')
    tide.cancel('a.run')
    expect(isCancelled(await rejection(call))).toBe(true)
    expect([tide.status('a.outer').status, errors]).toEqual(['idle', []])
  })

  test('a handler that cancels itself writes no more', async () => {
    const { tide } = withManual({ quit: (_, { tide, set }) => (tide.cancel(), set('n', 1)) })
    expect((await rejection(tide.fire('a.quit'))).reason).toBe('aborted')
    expect(tide.get('n')).toBe(0)
  })

  test('a signal cancels its calls together, and keeps no listener', async () => {
    const { handler, runs } = manual()
    const { tide } = setUp({
      actions: { a: { run: action({ concurrency: 'queue' }, handler), quick() {} } },
    })
    const controller = new AbortController()
    const { signal } = controller
    await tide.fire('a.quick', undefined, { signal })
    expect(getEventListeners(signal, 'abort')).toEqual([])
    const calls = [1, 2].map((n) => tide.fire('a.run', n, { signal }))
    controller.abort()
    calls.push(tide.fire('a.run', 3, { signal }))
    for (const call of calls) expect((await rejection(call)).reason).toBe('aborted')
    expect(runs).toHaveLength(1)
  })
})

describe('reset', () => {
  test('cancels calls, mutes finished ones, clears statuses and returns to the first state', async () => {
    const { tide, runs } = withManual()
    const heard = []
    tide.fire('a.run')
    runs[0].resolve('secret')
    await tick()
    const open = tide.fire('a.run')
    tide.set('n', 1)
    tide.subscribe('n', (n) => heard.push(n))
    tide.reset()
    for (const { context } of runs.slice()) {
      context.set('n', 2)
      context.fire('a.other')
    }
    expect((await rejection(open)).reason).toBe('aborted')
    expect([tide.get(), heard, runs.length]).toEqual([{ n: 0 }, [0], 2])
    expect(tide.status('a.run')).toMatchObject({ status: 'idle', data: undefined })
    tide.reset({ n: 7 })
    expect(tide.get()).toEqual({ n: 7 })
  })

  test('a handler’s own reset spares its call and those that fired it', async () => {
    const { tide } = withManual({
      logout: async (_, { reset, set }) => (await null, reset(), set('n', 1), 'out'),
      leave: async (_, { fire, set }) => {
        const sibling = rejection(fire('a.run'))
        const result = await fire('a.logout')
        set('n', (n) => n + 1)
        return [result, (await sibling).reason]
      },
    })
    expect(await tide.fire('a.leave')).toEqual(['out', 'aborted'])
    expect(tide.get('n')).toBe(2)
  })

  test('what a subscriber fires in answer runs', () => {
    const { tide, runs } = withManual()
    tide.set('n', 1)
    tide.subscribe('n', () => tide.fire('a.run'))
    tide.reset()
    expect(runs[0].context.signal.aborted).toBe(false)
  })
})

describe('stop', () => {
  test('cancels running and later calls, ignores later writes, and stops the actors', async () => {
    const { tide, runs, errors } = withManual()
    const module = await tide.load('a')
    const call = tide.fire('a.run')
    tide.stop()
    tide.stop()
    tide.set('n', 1)
    tide.reset({ n: 2 })
    tide.restart('a')
    tide.addActions({ b: {} })
    for (const stopped of [call, tide.fire('a.run')])
      expect((await rejection(stopped)).reason).toBe('stopped')
    expect([tide.get(), runs.length, errors]).toEqual([{ n: 0 }, 1, []])
    expect([tide.actor, module].map((actor) => actor.getSnapshot().status)).toEqual([
      'stopped',
      'stopped',
    ])
  })

  test.each([
    ['stop', (tide) => tide.stop()],
    ['restart', (tide) => tide.restart('a')],
  ])('a handler may %s its own module', async (_, end) => {
    const quit = (_, { tide }) => end(tide)
    for (const handler of [quit, action({ retry: 1 }, quit)]) {
      expect(isCancelled(await rejection(withManual({ handler }).tide.fire('a.handler')))).toBe(
        true,
      )
    }
  })
})
