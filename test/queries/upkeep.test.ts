// @vitest-environment jsdom
import { query } from 'tide-machine'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { isFreed, setUp, tick } from '../support/helpers'
import { withQuery } from './support'

function setVisibility(state) {
  const spy = vi.spyOn(document, 'visibilityState', 'get').mockReturnValue(state)
  onTestFinished(() => spy.mockRestore())
  document.dispatchEvent(new Event('visibilitychange'))
}

describe('forgetting', () => {
  const options = { keep: 1000, forget: (id, { remove }) => remove(['posts', id]) }
  const path = (id) => ['posts', id]

  test('comes `keep` after the last watcher has left, with the key’s status', async () => {
    const { tide, clock, answer } = withQuery(options, { path })
    const end = tide.keepFresh('q.load', 1)
    await answer('A')
    clock.increment(5000)
    end()
    await tick()
    clock.increment(999)
    expect([tide.get('posts'), tide.status('q.load', 1).data]).toEqual([{ 1: 'A' }, 'A'])
    clock.increment(1)
    await tick()
    expect([tide.get('posts'), tide.status('q.load', 1).status]).toEqual([{}, 'idle'])
  })

  test('invalidates the other queries that wrote there', async () => {
    const { tide, clock, answer, others } = withQuery(options, { path })
    for (const id of [1, 2]) {
      tide.keepFresh('q.other', id)
      others.at(-1).resolve('A')
    }
    await tick()
    tide.fire('q.load', 1)
    await answer('A')
    clock.increment(1000)
    expect(others.map(({ data }) => data)).toEqual([1, 2, 1])
  })

  test('waits while the key owes a request', async () => {
    const { tide, clock, answer, change, requests } = withQuery(options, { path })
    const like = change('posts.1.likes', 1)
    tide.fire('q.load', 1)
    await answer({ likes: 0 })
    clock.increment(5000)
    await like.succeed()
    expect([tide.get('posts.1.likes'), requests.length]).toEqual([1, 2])
  })

  test('reports what `forget` throws', async () => {
    const error = new Error('no')
    const { tide, clock, answer, errors } = withQuery({
      keep: 0,
      forget: () => Promise.reject(error),
    })
    tide.fire('q.load')
    await answer()
    clock.increment(0)
    await tide.settled()
    expect(errors).toEqual([{ error, action: 'q.load' }])
  })

  test('frees the key’s data and result', async () => {
    const { tide, clock } = setUp({
      actions: { q: { load: query({ keep: 1, key: () => 1 }, (data) => void data) } },
    })
    const use = async (payload) => (await tide.fire('q.load', payload), clock.increment(1))
    expect(await isFreed(use)).toBe(true)
  })
})

describe('the page', () => {
  test('a key is stale after a sleep in which no timer ran', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    onTestFinished(() => vi.useRealTimers())
    const { tide, answer, requests } = withQuery({ fresh: 60_000 }, { clock: undefined })
    tide.keepFresh('q.load')
    await answer()
    window.dispatchEvent(new Event('focus'))
    vi.setSystemTime(Date.now() + 60_000)
    expect(requests).toHaveLength(1)
    window.dispatchEvent(new Event('focus'))
    expect(requests).toHaveLength(2)
  })

  test.each([
    [undefined, 'focus', 2],
    [undefined, 'online', 2],
    [['online'], 'focus', 1],
    [[], 'online', 1],
  ])('with refetchOn %j, %s makes it %i requests', async (refetchOn, type, count) => {
    const { tide, clock, answer, requests } = withQuery({ fresh: 1000, refetchOn })
    tide.keepFresh('q.load')
    await answer()
    window.dispatchEvent(new Event(type))
    expect(requests).toHaveLength(1)
    clock.increment(1000)
    window.dispatchEvent(new Event(type))
    expect(requests).toHaveLength(count)
  })

  test('an element’s focus, an unwatched key and a stopped store make none', async () => {
    const { tide, answer, requests } = withQuery()
    const end = tide.keepFresh('q.load')
    await answer()
    document.body.dispatchEvent(new Event('focus'))
    end()
    window.dispatchEvent(new Event('focus'))
    expect(requests).toHaveLength(1)
    tide.keepFresh('q.load')
    await answer()
    tide.stop()
    window.dispatchEvent(new Event('focus'))
    expect(requests).toHaveLength(2)
  })

  test('a poll follows each request, rests while hidden, and ends with the watch', async () => {
    const { tide, clock, answer, refuse, requests } = withQuery({
      every: 100,
      fresh: 1e6,
      refetchOn: [],
    })
    const end = tide.keepFresh('q.load')
    clock.increment(500)
    await answer()
    clock.increment(100)
    await refuse()
    clock.increment(100)
    await answer()
    setVisibility('hidden')
    clock.increment(1000)
    expect(requests).toHaveLength(3)
    setVisibility('visible')
    expect(requests).toHaveLength(4)
    await answer()
    end()
    clock.increment(1000)
    expect(requests).toHaveLength(4)
  })
})

describe('reset', () => {
  test('forgets every key, and loads those that are still watched', async () => {
    const { tide, answer, requests } = withQuery({ fresh: Infinity })
    const ends = []
    for (const id of ['stays', 'leaves']) {
      ends.push(tide.keepFresh('q.load', id))
      await answer()
    }
    tide.fire('q.load', 'idle')
    await answer()
    tide.reset()
    queueMicrotask(ends[1])
    await tick()
    expect(requests.slice(3).map(({ data }) => data)).toEqual(['stays'])
    tide.fire('q.load', 'idle')
    expect(requests).toHaveLength(5)
  })

  test('a reset during the reload loads the key again', async () => {
    const { tide, requests, answer } = withQuery()
    tide.keepFresh('q.load')
    for (let round = 0; round < 4; round++) {
      tide.reset()
      requests.at(-1).resolve('the last user’s')
      await tick()
      tide.reset()
      await tick()
      await answer('A')
    }
    expect(tide.get('post')).toBe('A')
  })

  const denied = new Error('401')
  test.each([
    ['its context', (context) => context.reset(), 2],
    ['a call that it fires', (context) => context.fire('q.signOut'), 2],
    ['the app’s fetch', ({ tide }) => (tide.reset(), Promise.reject(denied)), 2],
    ['onError', () => Promise.reject(denied), 2, true],
    ['the store, and then returns', ({ tide }) => tide.reset(), 3],
  ])('a load that resets through %s is not repeated', async (_, deny, count, resetsOnError) => {
    let requests = 0
    const q = {
      load: query({}, async (_, context) => (requests++, await tick(), deny(context))),
      signOut: (_, { reset }) => reset(),
    }
    const { tide } = setUp({ actions: { q }, onError: () => resetsOnError && tide.reset() })
    tide.keepFresh('q.load')
    for (let round = 0; round < 20; round++) await tick()
    expect(requests).toBe(count)
    tide.reset()
    await tick()
    expect(requests).toBe(count + 1)
  })

  test('two keys that both reset do not take turns for ever', async () => {
    const { tide, requests } = withQuery()
    tide.keepFresh('q.load', 1)
    tide.keepFresh('q.load', 2)
    for (const request of requests) {
      if (request.context.signal.aborted || requests.length > 20) continue
      request.context.reset()
      request.reject(denied)
      await tick()
    }
    expect(requests.map(({ data }) => data)).toEqual([1, 2, 1, 2, 2])
  })
})
