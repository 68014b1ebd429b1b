import { List } from 'immutable'
import { explore } from 'tide-machine/testing'
import { describe, expect, test, vi } from 'vitest'
import { failureOf, storeOf } from './support'

/** What `act` comes to in each order: its result, or `{ error }`. */
async function outcomesOf(act, options?) {
  const outcomes = []
  await explore(({ clock, remote }) => {
    const step = () =>
      act(remote).then(
        (value) => outcomes.push(value),
        (error) => outcomes.push({ error }),
      )
    return { tide: storeOf(clock, {}), steps: [step] }
  }, options)
  return outcomes
}

test('an answer holds the data as it was when the server acted', async () => {
  const seen = []
  await explore(({ clock, remote }) => {
    const post = { likes: [0], tags: new Set(), by: new Map(), at: new Date(0) }
    const read = () => remote(() => post)().then((answer) => seen.push(answer))
    function change() {
      post.likes[0]++
      post.tags.add(1)
      post.by.set(1, 1)
      post.at.setTime(1)
    }
    return { tide: storeOf(clock, {}), steps: [read, change] }
  })
  const sums = seen.map(({ likes, tags, by, at }) => likes[0] + tags.size + by.size + +at)
  expect(sums.sort()).toEqual([0, 0, 4])
})

test('a request holds its arguments as they were when it was sent', async () => {
  const outcomes = await outcomesOf((remote) => {
    const draft = { text: 'sent' }
    const answer = remote(({ text }) => text)(draft)
    draft.text = 'later'
    return answer
  })
  expect(outcomes).toEqual(['sent'])
})

test('cycles and odd keys survive the copy, and instances are passed on', async () => {
  const data = Object.assign(JSON.parse('{"__proto__":{"a":1}}'), { list: List([1]) })
  data.self = data
  const [answer] = await outcomesOf((remote) => remote(() => data)())
  expect(answer).not.toBe(data)
  expect(answer.self).toBe(answer)
  expect(answer.list).toBe(data.list)
  expect(Object.keys(answer)).toEqual(['__proto__', 'list', 'self'])
})

test('methods of classes and of groups are requests, and fields stay readable', async () => {
  class Base {
    #count = 0
    add() {
      return ++this.#count
    }
  }
  class Server extends Base {
    version = 2
    users = Object.freeze({ get: (id) => `user ${id}` })
  }
  const outcomes = await outcomesOf(async (remote) => {
    const { add, users, version } = remote(new Server())
    return [await add().then(String), await users.get(1).then(String), version]
  })
  expect(outcomes).toEqual([['1', 'user 1', 2]])
})

test('a group may be an instance, or lie at any depth, and a collection is none', async () => {
  class Users {
    get(id) {
      return `user ${id}`
    }
  }
  const server = { a: { b: { c: { d: { users: new Users() } } } }, ids: List([1]), at: new Date(0) }
  const outcomes = await outcomesOf(async (remote) => {
    const { a, ids, at } = remote(server)
    return [await a.b.c.d.users.get(1).then(String), ids.first(), at.getTime()]
  })
  expect(outcomes).toEqual([['user 1', 1, 0]])
})

test('what the server throws arrives as a rejection, and a loss as a TypeError', async () => {
  const error = new Error('declined')
  const outcomes = await outcomesOf((remote) => remote(() => Promise.reject(error))(), {
    failures: 1,
  })
  const lost = { error: expect.any(TypeError) }
  expect(outcomes).toEqual([{ error }, lost, lost])
})

describe('an abort', () => {
  test.each([
    ['an argument', (signal) => [1, signal]],
    ['an option', (signal) => [1, { signal }]],
    ['the options in an option', (signal) => [{ id: 1, init: { signal } }]],
    ['a Request', (signal) => [new Request('http://localhost/', { signal })]],
  ])('of a signal in %s rejects at once, and the server may still act', async (_, argsOf) => {
    const orders = []
    await explore(({ clock, remote }) => {
      const log = []
      const controller = new AbortController()
      const request = remote(() => void log.push('handled'))
      const send = () =>
        request(...argsOf(controller.signal)).then(
          () => log.push('answered'),
          (reason) => log.push(reason),
        )
      return {
        tide: storeOf(clock, {}),
        steps: [send, () => controller.abort('aborted')],
        atRest: () => orders.push(log.join()),
      }
    })
    expect(orders.sort()).toEqual([
      'aborted',
      'aborted,handled',
      'handled,aborted',
      'handled,answered',
    ])
  })

  test('before the request keeps it from being sent', async () => {
    let handled = 0
    const outcomes = await outcomesOf((remote) =>
      remote(() => handled++)(AbortSignal.abort('early')),
    )
    expect([outcomes, handled]).toEqual([[{ error: 'early' }], 0])
  })
})

describe('in place of fetch', () => {
  const server = async (request) =>
    Response.json([request.method, new URL(request.url).pathname, await request.text()])
  const init = { method: 'PUT', body: 'hi' }

  test.each([
    ['a path', () => ['/a'], ['GET', '/a', '']],
    ['a URL and options', () => [new URL('http://localhost/a'), init], ['PUT', '/a', 'hi']],
    ['a Request', () => [new Request('http://localhost/a', init)], ['PUT', '/a', 'hi']],
    ['a Request and options', () => [new Request('http://localhost/a'), init], ['PUT', '/a', 'hi']],
  ])('it takes %s', async (_, argsOf, echo) => {
    const outcomes = await outcomesOf(async (remote) => (await remote(server)(...argsOf())).json())
    expect(outcomes).toEqual([echo])
  })

  test.each([
    ['returns it', (p) => p],
    ['compares it', async (request) => (request === '/a' ? '/a' : 'another')],
    ['looks it up', (e) => Response.json({ '/a': '/a' }[e])],
    ['cuts it', async (slug) => Response.json(slug.slice(0, 2))],
    ['takes the options too', (input, _init) => input],
  ])('a function that takes a URL gets it as it is, if it %s', async (_, serve) => {
    const outcomes = await outcomesOf(async (remote) => {
      const answer = await remote(serve)('/a')
      return answer.json?.() ?? answer
    })
    expect(outcomes).toEqual(['/a'])
  })

  test('no check sees a run in which a function that only compares its URL got a Request', async () => {
    const statuses = []
    const result = await explore(({ clock, remote }) => {
      const fetch = remote((e) => new Response(null, { status: e === '/a' ? 200 : 404 }))
      const tide = storeOf(clock, {})
      return {
        tide,
        steps: [async () => tide.set('status', (await fetch('/a')).status)],
        always: () => tide.get('status') !== 404,
        atRest: () => statuses.push(tide.get('status')),
      }
    })
    expect([statuses, result]).toMatchObject([[200], { runs: 1, isComplete: true }])
  })

  test.each([
    ['is named like a URL', (urlRequest) => server(urlRequest)],
    ['is taken apart', ({ method }) => Response.json([method])],
    ['may be either', (to, { method } = {}) => Response.json([method, to.url ?? to])],
    ['is that of a bound function', server.bind(null)],
    ['is that of a mock', vi.fn(server)],
  ])('a function gets a Request if its parameter %s', async (_, serve) => {
    const outcomes = await outcomesOf(async (remote) => (await remote(serve)('a/b', init)).json())
    expect(outcomes.map(([method]) => method)).toEqual(['PUT'])
  })

  test('a server need not read its first Request', async () => {
    const outcomes = await outcomesOf(async (remote) => {
      let calls = 0
      const fetch = remote((r) => (calls++ ? server(r) : new Response(null, { status: 503 })))
      return [(await fetch('/a')).status, await (await fetch('/a')).json()]
    })
    expect(outcomes).toEqual([[503, ['GET', '/a', '']]])
  })

  test('the story shows the method, the path and both bodies', async () => {
    const { message } = await failureOf(({ clock, remote }) => ({
      tide: storeOf(clock, {}),
      steps: [() => remote(server)('/a?b=1', init)],
      atRest: () => false,
    }))
    expect(message).toContain('sends request 1, PUT /a?b=1 hi\n')
    expect(message).toContain('its answer is 200 ["PUT","/a","hi"]\n')
  })
})
