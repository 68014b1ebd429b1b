import { createTide } from 'tide-machine'
import { describe, expect, test, vi } from 'vitest'
import { manual, rejection, setUp, tick } from '../support/helpers'

const add = (n, { get, set }) => (set('n', (value) => value + n), get('n'))
const boom = new Error('boom')
const fail = () => {
  throw boom
}

describe('fire', () => {
  test('starts the handler at once and resolves to its result', async () => {
    const { tide } = setUp({ state: { n: 0 }, actions: { a: { add } } })
    const promise = tide.fire('a.add', 2)
    expect(tide.get('n')).toBe(2)
    expect(await promise).toBe(2)
  })

  test('starts at once from a handler of the same module and from a subscriber', () => {
    const seen = []
    const outer = (_, { fire, get }) => seen.push((fire('a.add', 1), get('n')))
    const { tide } = setUp({ state: { n: 0, go: 0 }, actions: { a: { add, outer } } })
    tide.subscribe('go', () => seen.push((tide.fire('a.add', 10), tide.get('n'))))
    tide.fire('a.outer')
    tide.set('go', 1)
    expect(seen).toEqual([1, 11])
  })

  test('gives the handler its context, which survives being spread', async () => {
    const { tide } = setUp({ actions: { a: { run: (_, context) => ({ ...context }) } } })
    const context = await tide.fire('a.run')
    expect(Object.keys(context).sort()).toEqual([
      'batch',
      'fire',
      'get',
      'remove',
      'reset',
      'set',
      'signal',
      'tide',
    ])
    expect(context.tide).toBe(tide)
    expect(context.signal.aborted).toBe(false)
  })

  test('is an event to the module, and the call an actor below it', async () => {
    const log = []
    const inspect = ({ type, actorRef, event }) => {
      if (type === '@xstate.actor') log.push(`new ${actorRef.id}`)
      if (type === '@xstate.event' && event.type !== 'xstate.init')
        log.push(`${event.type} → ${actorRef.id}`)
    }
    const { tide } = setUp({ state: { n: 0 }, actions: { a: { add } }, inspect })
    expect(log.splice(0)).toEqual(['new store', 'tide.spawn → store', 'new a'])
    await tide.fire('a.add', 1)
    expect(log).toEqual([
      'add → a',
      'new a.add',
      'tide.write → store',
      'success → a.add',
      'xstate.done.actor.a.add → a',
    ])
  })

  test('an inspector that throws stops nothing', async () => {
    const { tide, errors } = setUp({
      state: { n: 0 },
      actions: { a: { add } },
      inspect: { next: fail },
    })
    expect(await tide.fire('a.add', 1)).toBe(1)
    expect(errors[0].error).toBe(boom)
  })

  test.each([
    ['a.ad', 'Did you mean "a.add"?'],
    ['b.add', 'Did you mean "a.add"?'],
    ['lazzy.run', 'Did you mean "lazy.run"?'],
    ['add', 'Did you mean "a.add"?'],
    ['a.', '"a."'],
    ['.add', '".add"'],
    ['', '""'],
    ['a.toString', '"a.toString"'],
    ['a.LIMIT', '"a.LIMIT"'],
    ['constructor.name', '"constructor.name"'],
    [undefined, 'module.action'],
    [Symbol.iterator, 'module.action'],
  ])('rejects %s as unknown-action', async (name, message) => {
    const { tide, errors } = setUp({
      state: { n: 0 },
      actions: { a: { add, LIMIT: 1 }, lazy: fail },
    })
    const error = await rejection(tide.fire(name))
    expect(error.code).toBe('unknown-action')
    expect(error.message).toContain(message)
    expect(errors).toHaveLength(1)
    expect(await tide.fire('a.add', 1)).toBe(1)
  })

  test('rejects a signal that is none', async () => {
    const { tide } = setUp({ actions: { a: { add } } })
    const signal = new AbortController()
    expect((await rejection(tide.fire('a.add', 1, { signal }))).code).toBe('bad-option')
  })
})

describe('a failure', () => {
  test.each([boom, 'text', undefined])(
    'rejects with %s itself and is reported once',
    async (error) => {
      const now = () => {
        throw error
      }
      const { tide, errors } = setUp({ actions: { a: { now, later: async () => now() } } })
      expect(await rejection(tide.fire('a.now'))).toBe(error)
      expect(await rejection(tide.fire('a.later'))).toBe(error)
      expect(errors).toEqual([
        { error, action: 'a.now' },
        { error, action: 'a.later' },
      ])
    },
  )

  test('aborts the signal and mutes the call, but not what it fired or fires', async () => {
    const [{ handler, runs }, toast] = [manual(), manual()]
    const { tide } = setUp({
      state: { n: 0 },
      actions: { a: { handler, toast: toast.handler, add } },
    })
    tide.fire('a.handler')
    const { set, remove, fire, signal } = runs[0].context
    fire('a.toast')
    runs[0].reject(boom)
    await tick()
    set('n', 1)
    remove('n')
    expect([tide.get('n'), signal.reason, toast.runs[0].context.signal.aborted]).toEqual([
      0,
      boom,
      false,
    ])
    expect(await fire('a.add', 5)).toBe(5)
  })

  test('a call that succeeded may go on writing', async () => {
    const { tide } = setUp({ actions: { a: { listen: (_, { set }) => set('n') } } })
    ;(await tide.fire('a.listen'))(1)
    expect(tide.get('n')).toBe(1)
  })

  test.each([1, 2])(
    'a handler that fires itself %i times is refused at 100 levels',
    async (times) => {
      let runs = 0
      const again = (_, { fire }) => (
        runs++,
        Promise.all(Array.from({ length: times }, () => fire('a.again')))
      )
      const { tide } = setUp({ state: { n: 0 }, actions: { a: { again, add } } })
      expect((await rejection(tide.fire('a.again'))).code).toBe('loop')
      expect(runs).toBe(100)
      expect(await tide.fire('a.add', 1)).toBe(1)
    },
  )

  test('a handler that awaits before it fires itself is no loop', async () => {
    const down = async (n, { fire }) => (await n) && fire('a.down', n - 1)
    expect(await setUp({ actions: { a: { down } } }).tide.fire('a.down', 500)).toBe(0)
  })

  test('an onError that fires a failing action comes to an end', () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    const tide = createTide({
      state: 0,
      actions: { a: { fail } },
      onError: () => tide.fire('a.fail'),
    })
    tide.fire('a.fail')
    expect(log.mock.calls.map(([error]) => error.code)).toEqual(['loop'])
  })
})

describe('middleware', () => {
  test('wraps each invocation, the last listed outermost, for lazy modules too', async () => {
    const log = []
    const named = (label) => (handler, name, handlers) => {
      log.push([label, name, handlers])
      return (data, context) => `${label}(${handler(data, context)})`
    }
    const loaded = { echo: (text) => text }
    const { tide } = setUp({
      actions: { lazy: async () => loaded },
      middleware: [named('in'), named('out')],
    })
    expect(await tide.fire('lazy.echo', 'x')).toBe('out(in(x))')
    await tide.fire('lazy.echo', 'y')
    expect(log).toHaveLength(4)
    expect(log[0]).toEqual(['in', 'lazy.echo', loaded])
  })

  test.each([
    ['throws', fail, boom],
    ['returns a handler that throws', () => fail, boom],
    ['returns nothing', () => {}, expect.objectContaining({ code: 'bad-option' })],
  ])('that %s fails only that call', async (_, broken, error) => {
    const middleware = [(handler, name) => (name === 'a.bad' ? broken() : handler)]
    const { tide } = setUp({ state: { n: 0 }, actions: { a: { add, bad: add } }, middleware })
    expect(await rejection(tide.fire('a.bad', 5))).toEqual(error)
    expect(await tide.fire('a.add', 1)).toBe(1)
  })
})

describe('status', () => {
  test('counts calls, keeps the last data, and takes a cancellation for no error', async () => {
    const { handler, runs } = manual()
    const { tide } = setUp({ actions: { a: { handler } } })
    const status = () => Object.values(tide.status('a.handler'))
    expect(tide.status('a.handler')).toStrictEqual({
      status: 'idle',
      pending: 0,
      data: undefined,
      error: undefined,
    })
    tide.fire('a.handler')
    tide.fire('a.handler')
    expect(status()).toEqual(['pending', 2, undefined, undefined])
    expect(tide.status('a.handler')).toBe(tide.status('a.handler'))
    runs[0].resolve('first')
    runs[1].reject(boom)
    await tick()
    expect(status()).toEqual(['error', 0, 'first', boom])
    tide.fire('a.handler')
    expect(status()).toEqual(['pending', 1, 'first', undefined])
    runs[2].resolve('second')
    await tick()
    tide.fire('a.handler')
    tide.cancel('a.handler')
    expect(status()).toEqual(['success', 0, 'second', undefined])
  })

  test('settled waits for every call, also those fired meanwhile, and never rejects', async () => {
    const { handler, runs } = manual()
    const { tide } = setUp({ actions: { a: async () => ({ handler }) } })
    await tide.settled()
    tide
      .fire('a.handler')
      .then(() => tide.fire('a.handler'))
      .catch(() => {})
    const done = vi.fn()
    tide.settled().then(done)
    await tick()
    runs[0].resolve()
    await tick()
    expect(done).not.toHaveBeenCalled()
    runs[1].reject(boom)
    await tick()
    expect(done).toHaveBeenCalled()
  })
})
