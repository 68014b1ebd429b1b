import { fromJS, Record } from 'immutable'
import { action, query } from 'tide-machine'
import { createHistory } from 'tide-machine/history'
import { describe, expect, test } from 'vitest'
import { deferred, manual, setUp, tick } from '../support/helpers'
import { withQuery } from './support'

const post = (likes, title = 'Old') => ({ title, likes })
const plusOne = (likes) => likes + 1

describe('an answer lands except at overlapping changes', () => {
  test.each(['before', 'after'])(
    'a like made %s the request began keeps its value',
    async (when) => {
      const { tide, change, answer } = withQuery({}, { state: { post: post(0) } })
      if (when === 'after') tide.fire('q.load')
      change('post.likes', plusOne)
      if (when === 'before') tide.fire('q.load')
      await answer(post(1, 'New'))
      expect(tide.get('post')).toEqual(post(1, 'New'))
    },
  )

  test('so does a like that ended during the request', async () => {
    const { tide, change, answer } = withQuery({}, { state: { post: post(0) } })
    const like = change('post.likes', plusOne)
    tide.fire('q.load')
    await like.succeed()
    await answer(post(0))
    expect(tide.get('post.likes')).toBe(1)
  })

  test('what ended before the request began does not overlap it', async () => {
    const { tide, change, answer, requests } = withQuery({}, { state: { post: post(0) } })
    tide.fire('q.other')
    await change('post.likes', plusOne).succeed()
    tide.set('post.title', 'Mine')
    tide.fire('q.load')
    await answer(post(5))
    expect([tide.get('post'), requests.length]).toEqual([post(5), 1])
  })

  test.each([
    [
      'a whole object that differs in a field',
      (tide) => tide.set('post', { a: 2, b: 1, list: [1], deep: { c: 1 } }),
      { a: 2 },
    ],
    ['a write that changes nothing', (tide) => tide.set('post.a', 1), { a: 1 }],
    ['a removal', (tide) => tide.remove('post.a'), { a: undefined }],
    ['an addition', (tide) => tide.set('post.extra', 1), { extra: 1 }],
    ['a change inside a list, the whole list', (tide) => tide.set('post.list.0', 2), { list: [2] }],
    [
      'a change whose parent the answer lacks, the parent',
      (tide) => tide.set('post.deep.d', 2),
      { deep: { c: 1, d: 2 } },
    ],
  ])('%s is kept', async (_, write, kept) => {
    const { tide, answer } = withQuery(
      {},
      { state: { post: { a: 1, b: 1, list: [1], deep: { c: 1 } } } },
    )
    tide.fire('q.load')
    write(tide)
    await answer({ a: 9, b: 9, list: [9, 9] })
    expect(tide.get('post')).toEqual({ a: 9, b: 9, list: [9, 9], ...kept })
  })

  test('an answer for one row waits while its list is changed', async () => {
    const { tide, change, answer } = withQuery(
      {},
      { state: { rows: ['a', 'b'] }, path: () => ['rows', 1] },
    )
    tide.fire('q.load')
    change('rows', (rows) => ['new', ...rows])
    await answer('B')
    expect(tide.get('rows')).toEqual(['new', 'a', 'b'])
  })

  const Post = Record({ title: '', likes: 0 })
  test.each([
    ['Immutable Maps', fromJS],
    ['Records', Post],
    ['native Maps', (value) => new Map(Object.entries(value))],
  ])('in %s', async (_, make) => {
    const { tide, change, answer } = withQuery({}, { state: { post: make(post(0)) } })
    tide.fire('q.load')
    change('post.likes', plusOne)
    await answer(make(post(0, 'New')))
    expect([tide.get('post.title'), tide.get('post.likes')]).toEqual(['New', 1])
  })

  test('an undo is a change', async () => {
    const { tide, answer } = withQuery({}, { state: { post: post(0) } })
    const history = createHistory(tide)
    tide.set('post.title', 'Mine')
    tide.fire('q.load')
    history.undo()
    await answer(post(3, 'Mine'))
    expect(tide.get('post')).toEqual(post(3))
  })

  test('a rollback gives a kept place its old value, and leaves the rest of the answer', async () => {
    const { tide, change, answer } = withQuery({}, { state: { post: post(0) } })
    const like = change('post.likes', plusOne)
    tide.fire('q.load')
    await answer(post(7, 'New'))
    await like.fail()
    expect(tide.get('post')).toEqual(post(0, 'New'))
  })

  test('a nested call that stores the answer is held back too, and so is a remove', async () => {
    const request = deferred()
    const q = {
      store: (value, { set, remove }) => (set('post', value), remove('draft')),
      load: query({}, async (_, { fire }) => fire('q.store', await request.promise)),
      like: action(
        { rollback: true },
        (_, { set }) => (set('post.likes', 1), set('draft.text', 'b'), deferred().promise),
      ),
    }
    const { tide } = setUp({ state: { post: post(0), draft: { text: 'a' } }, actions: { q } })
    tide.fire('q.like')
    request.resolve(post(0, 'New'))
    await tide.fire('q.load')
    expect(tide.get()).toEqual({ post: post(1, 'New'), draft: { text: 'b' } })
  })
})

describe('a query runs again', () => {
  test('once, when the calls that it met have ended, unwatched and with equal values', async () => {
    const { tide, change, answer, requests } = withQuery(
      { fresh: 1000 },
      { state: { post: post(0) } },
    )
    const calls = [change('post.likes', plusOne), change('post.title', 'Mine')]
    const fired = tide.fire('q.load')
    await answer(post(1, 'Mine'))
    await fired
    let isSettled = false
    tide.settled().then(() => (isSettled = true))
    await calls[0].succeed()
    expect(requests).toHaveLength(1)
    await calls[1].succeed()
    expect([requests.length, isSettled]).toEqual([2, false])
    await answer(post(2, 'Mine'))
    expect([requests.length, isSettled, tide.get('post.likes')]).toEqual([2, true, 2])
  })

  test('not after a like that succeeded alone', async () => {
    const { tide, change, answer, requests } = withQuery()
    tide.keepFresh('q.load')
    await answer(post(0))
    await change('post.likes', plusOne).succeed()
    expect(requests).toHaveLength(1)
  })

  test('after a like that failed, if it wrote there', async () => {
    const { tide, change, answer, requests } = withQuery({}, { path: (id) => ['posts', id] })
    for (const id of ['a', 'b']) {
      tide.keepFresh('q.load', id)
      await answer(post(0))
    }
    await change('posts.b.likes', plusOne).fail()
    expect(requests.map(({ data }) => data)).toEqual(['a', 'b', 'b'])
  })

  test('after two calls that overlapped at one place, once neither is open', async () => {
    const { tide, change, answer, requests } = withQuery()
    tide.keepFresh('q.load')
    await answer(post(0))
    const calls = [change('post.likes', 1), change('post.likes', 2)]
    await calls[1].succeed()
    expect(requests).toHaveLength(1)
    await calls[0].succeed()
    expect(requests).toHaveLength(2)
  })

  test('once only, when the like that held it back fails', async () => {
    const { tide, change, answer, requests } = withQuery({}, { state: { post: post(0) } })
    const like = change('post.likes', plusOne)
    tide.keepFresh('q.load')
    await answer(post(0))
    await like.fail()
    await answer(post(1))
    expect([requests.length, tide.get('post.likes')]).toEqual([2, 1])
  })

  test('if another query has meanwhile said otherwise, and only then', async () => {
    for (const [likes, count] of [
      [1, 1],
      [0, 2],
    ]) {
      const { tide, answer, requests, others } = withQuery({}, { state: { post: post(0) } })
      tide.fire('q.load')
      tide.fire('q.other')
      others[0].resolve(post(1))
      await tick()
      await answer(post(likes, 'New'))
      expect([tide.get('post'), requests.length]).toEqual([post(1, 'New'), count])
    }
  })

  test('at most twice for a busy socket: the third answer lands whole, and is stale', async () => {
    const { tide, answer, requests } = withQuery({ fresh: 1000 }, { state: { post: post(0) } })
    tide.keepFresh('q.load')
    const shown = []
    for (const likes of [1, 2, 3]) {
      tide.set('post.likes', likes)
      await answer(post(100))
      shown.push(tide.get('post.likes'))
    }
    expect([shown, requests.length]).toEqual([[1, 2, 100], 3])
    tide.fire('q.load')
    expect(requests).toHaveLength(4)
  })

  test('however often it meets an open rollback call', async () => {
    const { tide, change, answer } = withQuery({}, { state: { post: post(0) } })
    change('post.likes', plusOne)
    for (let round = 0; round < 5; round++) {
      tide.fire('q.load')
      await answer(post(0))
    }
    expect(tide.get('post.likes')).toBe(1)
  })

  test('never for what its own calls and its subscribers write', async () => {
    const seen = manual((_, { set }) => set('post.isSeen', true))
    let runs = 0
    const q = {
      mark: action({ rollback: true }, seen.handler),
      load: query({}, async (_, { set, fire }) => {
        runs++
        set('post.isLoading', true)
        fire('q.mark')
        await tick()
        set('post', post(1))
      }),
    }
    const { tide } = setUp({ state: { post: {} }, actions: { q } })
    tide.subscribe('post.isLoading', (is) => is && tide.set('post.note', 'Loading'))
    tide.keepFresh('q.load')
    await tide.fire('q.load')
    expect(tide.get('post')).toEqual({ ...post(1), isSeen: true })
    seen.runs[0].reject(new Error('refused'))
    await tide.settled()
    expect([runs, tide.get('post')]).toEqual([1, post(1)])
  })
})

describe('identity', () => {
  const feed = (...ids) => ({ at: new Date(1), items: ids.map((id) => ({ id, tags: ['a'] })) })

  test.each([(value) => value, fromJS])('an equal answer changes nothing (%#)', async (make) => {
    const state = { post: make(feed(1, 2)) }
    const { tide, answer } = withQuery({}, { state })
    tide.fire('q.load')
    await answer(make(feed(1, 2)))
    expect(tide.get()).toBe(state)
  })

  test.each([(value) => value, fromJS])(
    'equal parts stay, also if they move (%#)',
    async (make) => {
      const { tide, answer } = withQuery({}, { state: { post: make(feed(1, 2)) } })
      const before = [tide.get('post.at'), tide.get('post.items.0')]
      const given = make(feed(3, 1))
      tide.fire('q.load')
      await answer(given)
      expect(tide.get('post')).toEqual(make(feed(3, 1)))
      expect(tide.get('post.at')).toBe(before[0])
      expect(tide.get('post.items.1')).toBe(before[1])
      expect(given).toEqual(make(feed(3, 1)))
    },
  )

  test('an answer that holds itself lands', async () => {
    const cyclic = (title) => ((node) => Object.assign(node, { a: node, b: node }))({ title })
    const { tide, answer } = withQuery({}, { state: { post: cyclic('Old') } })
    tide.fire('q.load')
    await answer(cyclic('New'))
    expect(tide.get('post.a.b.title')).toBe('New')
  })
})
