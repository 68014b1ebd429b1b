import { List, Map as ImmutableMap } from 'immutable'
import { action, query } from 'tide-machine'
import { describe, expect, test, vi } from 'vitest'
import { deferred, rejection, setUp, thrownBy, tick } from '../support/helpers'
import { withQuery } from './support'

test('fires of one key share a request, which begins before fire returns', async () => {
  const { tide, requests, answer } = withQuery()
  const fires = [tide.fire('q.load', 1), tide.fire('q.load', 1)]
  expect(requests).toHaveLength(1)
  await answer('A')
  expect(await Promise.all(fires)).toEqual(['A', 'A'])
  expect(tide.get('post')).toBe('A')
})

test('a fresh key gives its last result, until it is stale', async () => {
  const { tide, clock, requests, answer } = withQuery({ fresh: 1000 })
  tide.fire('q.load')
  await answer('A')
  clock.increment(999)
  expect(await tide.fire('q.load')).toBe('A')
  expect(requests).toHaveLength(1)
  clock.increment(1)
  tide.fire('q.load')
  expect(requests).toHaveLength(2)
})

test('a query can be called bare', async () => {
  const set = vi.fn()
  await query({}, async (id, context) => context.set(['posts', id], 'A'))(7, { set })
  expect(set).toHaveBeenCalledWith(['posts', 7], 'A')
})

describe('keys', () => {
  const requestsFor = (...keys) => {
    const { tide, requests } = withQuery()
    keys.forEach((key) => tide.fire('q.load', key))
    return requests.length
  }

  test.each([
    [
      { a: 1, b: { c: [1], d: 2 } },
      { b: { d: 2, c: [1] }, a: 1 },
    ],
    [{ a: 1, b: undefined }, { a: 1 }],
    [5, '5'],
    [new Date(5), new Date(5)],
    [ImmutableMap({ a: List([1]), b: 2 }), ImmutableMap({ b: 2, a: List([1]) })],
  ])('%j and %j are one read', (a, b) => expect(requestsFor(a, b)).toBe(1))

  test('unequal values are reads of their own, whatever their text', () => {
    const keys = [undefined, null, 'null', '"null"', true, 'true', '', [], '[]', {}, [1, 2], [2, 1]]
    keys.push(
      ['1,2'],
      ['1', '2'],
      { a: 1 },
      { a: '1' },
      '{"a":1}',
      [null],
      [NaN],
      [undefined],
      new Date(1),
    )
    expect(requestsFor(...keys)).toBe(keys.length)
  })

  test('status, cancel and invalidate take the key that the option gives', async () => {
    const { tide, requests } = withQuery({ key: ({ tag, page }) => ({ tag, page }) })
    const fired = rejection(tide.fire('q.load', { tag: 'a', page: 1, token: () => {} }))
    tide.fire('q.load', { tag: 'a', page: 2 })
    expect(tide.status('q.load', { page: 1, tag: 'a' }).pending).toBe(1)
    tide.invalidate('q.load', { page: 2, tag: 'a' })
    expect(requests.map(({ data }) => data.page)).toEqual([1, 2, 2])
    tide.cancel('q.load', { page: 1, tag: 'a' })
    expect((await fired).reason).toBe('aborted')
    expect(tide.status('q.load').pending).toBe(1)
  })

  const cycle = {}
  cycle.self = cycle
  test.each([() => {}, Symbol(), new Map(), { event: new Event('click') }, cycle])(
    'what is no plain value is refused (%#)',
    async (data) => {
      const { tide, requests } = withQuery()
      for (const error of [
        await rejection(tide.fire('q.load', data)),
        thrownBy(() => tide.keepFresh('q.load', data)),
      ]) {
        expect(error).toMatchObject({
          code: 'bad-option',
          message: expect.stringContaining('option key'),
        })
      }
      expect(requests).toEqual([])
    },
  )
})

describe('ending a request', () => {
  test('it outlives its first caller, and is aborted with the last', async () => {
    const { tide, requests } = withQuery()
    const [first, second] = [new AbortController(), new AbortController()]
    const fires = [first, second].map((options) => rejection(tide.fire('q.load', 1, options)))
    first.abort()
    expect((await fires[0]).reason).toBe('aborted')
    expect(requests[0].context.signal.aborted).toBe(false)
    second.abort()
    expect(requests[0].context.signal.aborted).toBe(true)
    await tide.settled()
  })

  test('a superseded parent leaves the request to the other callers', async () => {
    const { tide, answer } = withQuery()
    tide.addActions({
      page: { open: action({ concurrency: 'latest' }, (id, { fire }) => fire('q.load', id)) },
    })
    tide.fire('page.open', 1)
    const other = tide.fire('q.load', 1)
    tide.cancel('page.open')
    await answer('A')
    expect(await other).toBe('A')
  })

  test('it is aborted with its last watcher, unless a caller waits', async () => {
    const { tide, requests } = withQuery()
    const ends = [1, 2].map((id) => tide.keepFresh('q.load', id))
    tide.fire('q.load', 2)
    ends.forEach((end) => end())
    await tick()
    expect(requests.map(({ context }) => context.signal.aborted)).toEqual([true, false])
  })

  test('cancel ends a watched request, and leaves the key stale', async () => {
    const { tide, requests, answer } = withQuery({ fresh: 1000 })
    tide.keepFresh('q.load', 1)
    tide.cancel('q.load', 1)
    await answer('late')
    expect(tide.get('post')).toBeUndefined()
    expect(requests).toHaveLength(1)
    tide.fire('q.load', 1)
    expect(requests).toHaveLength(2)
  })

  test('a failed refetch keeps the data, is reported once, and starts nothing', async () => {
    const { tide, clock, errors, requests, answer, refuse } = withQuery({ fresh: 1000 })
    tide.keepFresh('q.load')
    await answer('A')
    tide.invalidate()
    const joined = rejection(tide.fire('q.load'))
    await refuse()
    clock.increment(1e7)
    expect(errors).toEqual([{ error: await joined, action: 'q.load' }])
    expect([tide.get('post'), requests.length]).toEqual(['A', 2])
    tide.fire('q.load')
    expect(requests).toHaveLength(3)
  })

  test('timeout and retry work as for an action', async () => {
    const { tide, clock, requests, refuse } = withQuery({
      timeout: 100,
      retry: { times: 2, delay: 10 },
    })
    const fired = rejection(tide.fire('q.load'))
    await refuse()
    clock.increment(10)
    clock.increment(100)
    expect(requests[1].context.signal.reason.code).toBe('timeout')
    clock.increment(10)
    clock.increment(100)
    expect([(await fired).code, requests.length]).toEqual(['timeout', 3])
  })
})

describe('invalidate', () => {
  test('runs watched keys now, and others at their next use', async () => {
    const { tide, requests, answer } = withQuery({ fresh: Infinity })
    tide.keepFresh('q.load', 'watched')
    await answer()
    tide.fire('q.load', 'idle')
    await answer()
    tide.invalidate('q.load')
    expect(requests.slice(2).map(({ data }) => data)).toEqual(['watched'])
    tide.fire('q.load', 'idle')
    expect(requests).toHaveLength(4)
  })

  test('replaces even the first request, and its callers get the new result', async () => {
    const { tide, requests, answer } = withQuery()
    const fires = [tide.fire('q.load'), tide.fire('q.load')]
    tide.invalidate('q.load')
    expect(requests[0].context.signal.aborted).toBe(true)
    await answer('new')
    requests[0].resolve('old')
    await tick()
    expect([...(await Promise.all(fires)), tide.get('post')]).toEqual(['new', 'new', 'new'])
  })

  test('a query that invalidates itself at once ends in a loop error', async () => {
    const load = query({}, (_, { tide }) => tide.invalidate())
    const { tide } = setUp({ actions: { q: { load } } })
    expect((await rejection(tide.fire('q.load'))).code).toBe('loop')
  })
})

test('middleware wraps each request, and status counts a lone fire once', async () => {
  const seen = []
  const middleware = [(handler, name) => (seen.push(name), handler)]
  const { tide, answer } = withQuery({ fresh: 1000 }, { middleware })
  tide.fire('q.load', 1)
  expect(tide.status('q.load', 1)).toEqual({ status: 'pending', pending: 1 })
  await answer('A')
  await tide.fire('q.load', 1)
  expect(seen).toEqual(['q.load'])
})

test('a lazy module’s query is watched, fired and cancelled by key while it loads', async () => {
  const module = deferred()
  const ran = []
  const { tide } = setUp({ actions: { q: () => module.promise } })
  tide.keepFresh('q.load', { id: 1 })
  tide.keepFresh('q.load', { id: 2 })()
  const cancelled = rejection(tide.fire('q.load', { id: 3 }))
  tide.cancel('q.load', { id: 3 })
  module.resolve({ load: query({}, async ({ id }) => ran.push(id)) })
  expect((await cancelled).code).toBe('cancelled')
  expect(ran).toEqual([1])
})

describe('bad input', () => {
  test.each([
    [{ frsh: 1 }, 'Did you mean "fresh"'],
    [{ fresh: -1 }, 'fresh'],
    [{ keep: '5m' }, 'keep'],
    [{ every: 0 }, 'every'],
    [{ key: 'id' }, 'key'],
    [{ has: true }, 'has'],
    [{ forget: 1 }, 'forget'],
    [{ refetchOn: ['mount'] }, 'refetchOn'],
    [{ retry: -1 }, 'retry'],
    [() => {}, 'options of query'],
  ])('the options %j', (options, text) => {
    const error = thrownBy(() => query(options, () => {}))
    expect(error).toMatchObject({ code: 'bad-option', message: expect.stringContaining(text) })
  })

  test('a query takes no other policy', () => {
    expect(
      thrownBy(() =>
        query(
          {},
          action({}, () => {}),
        ),
      ).code,
    ).toBe('bad-option')
    expect(
      thrownBy(() =>
        action(
          {},
          query({}, () => {}),
        ),
      ).code,
    ).toBe('bad-option')
  })

  test.each(['keepFresh', 'invalidate'])('%s names the remedy for what is no query', (member) => {
    const { tide } = withQuery()
    expect(thrownBy(() => tide[member]('q.change'))).toMatchObject({
      code: 'bad-option',
      message: expect.stringContaining('query(options, handler)'),
    })
    expect(thrownBy(() => tide[member]('q.laod')).message).toContain('Did you mean "q.load"')
  })

  test('keepFresh reports a lazy action that turns out to be no query', async () => {
    const { tide, errors } = setUp({ actions: { q: async () => ({ load() {} }) } })
    tide.keepFresh('q.load')
    await tick()
    expect(errors.map(({ error }) => error.code)).toEqual(['bad-option'])
  })
})
