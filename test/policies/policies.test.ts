import { action, isCancelled } from 'tide-machine'
import { describe, expect, test, vi } from 'vitest'
import { manual, rejection, setUp, thrownBy, tick } from '../support/helpers'

const boom = new Error('boom')

function withPolicy(options, more = {}) {
  const { handler, runs } = manual()
  const store = setUp({
    state: { n: 0 },
    actions: { a: { run: action(options, handler), child: handler } },
    ...more,
  })
  const started = () => runs.map(({ data }) => data)
  return { ...store, runs, started, fire: (data) => store.tide.fire('a.run', data) }
}

describe('concurrency', () => {
  test('latest cancels older calls', async () => {
    const { fire, runs } = withPolicy({ concurrency: 'latest' })
    const [first, second] = [fire(1), fire(2)]
    runs.forEach((run) => run.resolve(run.data))
    expect([(await rejection(first)).reason, await second]).toEqual(['superseded', 2])
  })

  test('latest lets a handler fire its own successor', () => {
    const { fire, runs } = withPolicy({ concurrency: 'latest' })
    fire(1)
    runs[0].context.fire('a.run', 2)
    expect(runs.map(({ context }) => context.signal.aborted)).toEqual([true, false])
  })

  test('queue runs in order, limit at a time, past failures and cancellations', async () => {
    const { tide, fire, runs, started } = withPolicy({ concurrency: 'queue', limit: 2 })
    const controller = new AbortController()
    fire(1)
    fire(2)
    tide.fire('a.run', 3, { signal: controller.signal })
    fire(4)
    fire(5)
    controller.abort()
    expect(started()).toEqual([1, 2])
    runs[1].reject(boom)
    await tick()
    expect(started()).toEqual([1, 2, 4])
    tide.cancel('a.run')
    expect(started()).toEqual([1, 2, 4])
  })

  test('a long queue of handlers that return at once drains without nesting', async () => {
    const order = []
    const run = action({ concurrency: 'queue' }, (n) => (n ? order.push(n) : tick()))
    const { tide } = setUp({ actions: { a: { run } } })
    await Promise.all(Array.from({ length: 5001 }, (_, n) => tide.fire('a.run', n)))
    expect(order).toEqual(Array.from({ length: 5000 }, (_, n) => n + 1))
  })

  test('a queued handler that fires itself without end is refused', () => {
    const run = action({ concurrency: 'queue' }, (_, { fire }) => void fire('a.run'))
    const { tide, errors } = setUp({ actions: { a: { run } } })
    tide.fire('a.run')
    expect(errors.map(({ error }) => error.code)).toEqual(['loop'])
  })

  test('drop cancels the newcomer, but not one fired on hearing of the failure', async () => {
    const { fire, runs, started } = withPolicy({ concurrency: 'drop' }, { onError: () => fire(3) })
    fire(1)
    expect((await rejection(fire(2))).reason).toBe('dropped')
    runs[0].reject(boom)
    await tick()
    expect(started()).toEqual([1, 3])
  })

  test('join shares a result, a failure reported once, or a cancellation', async () => {
    const { tide, fire, runs, errors } = withPolicy({ concurrency: 'join' })
    const good = [fire(1), fire(2)]
    runs[0].resolve('ok')
    expect(await Promise.all(good)).toEqual(['ok', 'ok'])
    const bad = [fire(3), fire(4)].map(rejection)
    runs[1].reject(boom)
    expect(await Promise.all(bad)).toEqual([boom, boom])
    expect(errors).toHaveLength(1)

    const [leader, joiner] = [new AbortController(), new AbortController()]
    tide.fire('a.run', 5, leader)
    tide.fire('a.run', 6, joiner)
    const last = fire(7)
    joiner.abort()
    expect(runs[2].context.signal.aborted).toBe(false)
    leader.abort()
    expect(isCancelled(await rejection(last))).toBe(true)
  })

  test('keys are kept apart, for status and cancel too, and forgotten when done', async () => {
    const { tide, fire, runs, started } = withPolicy({ concurrency: 'drop', key: (id) => id })
    for (const id of [1, 2, '1']) fire(id)
    expect(started()).toEqual([1, 2])
    expect([tide.status('a.run').pending, tide.status('a.run', '2').pending]).toEqual([2, 1])
    tide.cancel('a.run', 2)
    runs[0].resolve('ok')
    await tick()
    expect([tide.status('a.run').data, tide.status('a.run', 1).status]).toEqual(['ok', 'idle'])
  })

  test('a key that throws or is no key fails that call', async () => {
    const { fire } = withPolicy({ key: (data) => data.id })
    expect(await rejection(fire(null))).toBeInstanceOf(TypeError)
    expect((await rejection(fire({}))).code).toBe('bad-option')
  })

  test('one handler under two names or in two stores shares nothing', () => {
    const { handler, runs } = manual()
    const run = action({ concurrency: 'drop' }, handler)
    for (const { tide } of [1, 2].map(() => setUp({ actions: { a: { run, twin: run } } }))) {
      tide.fire('a.run')
      tide.fire('a.twin')
    }
    expect(runs).toHaveLength(4)
  })
})

describe('time', () => {
  test('debounce waits, and supersedes only a waiting call', async () => {
    const { fire, clock, runs, started } = withPolicy({ debounce: 100 })
    const first = fire(1)
    clock.increment(99)
    fire(2)
    clock.increment(99)
    expect(started()).toEqual([])
    clock.increment(1)
    fire(3)
    expect([started(), runs[0].context.signal.aborted]).toEqual([[2], false])
    expect((await rejection(first)).reason).toBe('superseded')
  })

  test('with latest, a debounced call cancels the running one at once', () => {
    const { fire, clock, runs } = withPolicy({ debounce: 100, concurrency: 'latest' })
    fire(1)
    clock.increment(100)
    fire(2)
    expect(runs[0].context.signal.aborted).toBe(true)
  })

  test('a timeout aborts and mutes the attempt, and cancels what it fired', async () => {
    const { tide, fire, clock, runs, errors } = withPolicy({ timeout: 50 })
    const call = fire(1)
    const { context } = runs[0]
    const child = context.fire('a.child')
    clock.increment(50)
    context.set('n', 1)
    const error = await rejection(call)
    expect([error.code, context.signal.reason, tide.get('n')]).toEqual(['timeout', error, 0])
    for (const own of [child, context.fire('a.child')])
      expect(isCancelled(await rejection(own))).toBe(true)
    expect(errors).toEqual([{ error, action: 'a.run' }])
  })

  test('each attempt has its own timeout, signal and right to write', async () => {
    const { tide, fire, clock, runs } = withPolicy({ timeout: 50, retry: { times: 1, delay: 10 } })
    const call = fire(1)
    clock.increment(50)
    clock.increment(10)
    clock.increment(49)
    runs[0].context.set('old', true)
    runs[0].resolve('late')
    runs[1].context.set('n', 1)
    await tick()
    runs[1].resolve('ok')
    expect([await call, tide.get()]).toEqual(['ok', { n: 1 }])
    expect(runs.map(({ context }) => context.signal.aborted)).toEqual([true, false])
  })

  test('retry asks when and delay, and reports only the last failure', async () => {
    const [when, delay] = [vi.fn((error) => error !== 'fatal'), vi.fn((attempt) => attempt * 10)]
    const { fire, clock, runs, errors } = withPolicy({ retry: { times: 5, when, delay } })
    const call = fire(1)
    for (const [index, error] of ['a', 'b', 'fatal'].entries()) {
      runs[index].reject(error)
      await tick()
      clock.increment((index + 1) * 10 - 1)
      expect(runs).toHaveLength(index + 1)
      clock.increment(1)
    }
    expect(await rejection(call)).toBe('fatal')
    expect(delay.mock.calls).toEqual([
      [1, 'a'],
      [2, 'b'],
    ])
    expect(errors).toHaveLength(1)
  })

  test('the default delay doubles, with jitter, up to its cap', async () => {
    const delays = []
    const clock = {
      setTimeout: (run, ms) => void (delays.push(ms), queueMicrotask(run)),
      clearTimeout() {},
    }
    const { tide } = setUp({
      clock,
      actions: { a: { run: action({ retry: 10 }, () => Promise.reject(boom)) } },
    })
    await rejection(tide.fire('a.run'))
    const ceilings = [250, 500, 1000, 2000, 4000, 8000, 16000, 30000, 30000, 30000]
    expect(delays.map((ms, index) => ms <= ceilings[index] && ms >= ceilings[index] / 2)).toEqual(
      ceilings.map(() => true),
    )
    expect(new Set(delays).size).toBe(10)
  })

  test.each([
    [
      {
        when: () => {
          throw 'own'
        },
      },
      'own',
    ],
    [{ delay: () => NaN }, expect.objectContaining({ code: 'bad-option' })],
  ])('a retry option that goes wrong fails the call', async (retry, error) => {
    const { fire, runs } = withPolicy({ retry: { times: 1, ...retry } })
    const call = fire(1)
    runs[0].reject(boom)
    expect(await rejection(call)).toEqual(error)
  })

  test('the chart of a call shows why it waits', async () => {
    const states = []
    const inspect = ({ type, actorRef, snapshot }) =>
      type === '@xstate.snapshot' && actorRef.id === 'a.run' && states.push(snapshot.value)
    const { fire, clock, runs } = withPolicy(
      { debounce: 5, concurrency: 'queue', retry: 1 },
      { inspect },
    )
    for (const n of [1, 2]) {
      fire(n)
      clock.increment(5)
    }
    runs[0].reject(boom)
    await tick()
    clock.increment(250)
    runs[1].resolve()
    await tick()
    expect(states).toEqual([
      'debouncing',
      'running',
      'debouncing',
      'queued',
      'backingOff',
      'running',
      'succeeded',
      'running',
    ])
  })
})

describe('action', () => {
  test('returns a handler that a unit test can call', () => {
    expect(action({ debounce: 100 }, (a, b) => [a, b])(1, 2)).toEqual([1, 2])
  })

  test.each([
    [{ debounse: 1 }, 'Did you mean "debounce"?'],
    [{ concurrency: 'newest' }, '"newest"'],
    [{ debounce: -1 }, 'debounce'],
    [{ timeout: '5' }, 'timeout'],
    [{ timeout: NaN }, 'timeout'],
    [{ limit: 0 }, 'limit'],
    [{ retry: 1.5 }, 'retry'],
    [{ retry: true }, 'retry'],
    [{ retry: null }, 'retry'],
    [{ retry: {} }, 'retry.times'],
    [{ retry: { times: 1, delay: -1 } }, 'retry.delay'],
    [{ retry: { times: 1, when: true } }, 'retry.when'],
    [{ retry: { times: 1, wait: 1 } }, '"wait"'],
    [{ key: 'id' }, 'key'],
    [{ rollback: 'yes' }, 'rollback'],
    [undefined, 'an object'],
  ])('refuses %j where it is written', (options, message) => {
    expect(thrownBy(() => action(options, () => {}))).toMatchObject({
      code: 'bad-option',
      message: expect.stringContaining(message),
    })
  })

  test('refuses a missing handler', () => {
    expect(thrownBy(() => action({})).code).toBe('bad-option')
  })
})
