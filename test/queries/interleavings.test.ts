import fc from 'fast-check'
import { action, createTide, query } from 'tide-machine'
import { expect, test } from 'vitest'
import { SimulatedClock } from 'xstate'
import { deferred, propertySettings } from '../support/helpers'

const IDS = ['a', 'b']
const copy = (value) => structuredClone(value)
const firstPosts = () =>
  Object.fromEntries(IDS.map((id) => [id, { likes: 0, title: '', tags: [] }]))

/** A request is acted on at one moment and answered at another. It can be lost before or after. */
function createServer() {
  const open = []
  const server = { posts: firstPosts(), open, count: 0 }
  server.ask = (work) => {
    server.count++
    const request = { work, ...deferred() }
    open.push(request)
    return request.promise
  }
  server.advance = (index, isLost) => {
    const request = open[index % open.length]
    if (!request) return
    if (!isLost && !request.done) return void (request.done = { result: copy(request.work()) })
    open.splice(open.indexOf(request), 1)
    if (isLost) request.reject(new Error('lost'))
    else request.resolve(request.done.result)
  }
  return server
}

function createApp({ fresh, retry }) {
  const server = createServer()
  const clock = new SimulatedClock()
  /** The optimistic writes whose calls are unfinished, each with a check that it shows. */
  const shown = new Set()
  const optimistic = (write, send, check) =>
    action({ rollback: true }, async (data, { set, signal }) => {
      const promise = { ...data, check }
      write(data, set)
      shown.add(promise)
      signal.addEventListener('abort', () => shown.delete(promise))
      await server.ask(() => send(data)).finally(() => shown.delete(promise))
    })
  const options = { fresh, retry: { times: retry, delay: 10 }, keep: 100 }
  const post = {
    one: query(
      { ...options, forget: (id, { remove }) => remove(['seen', id]) },
      async (id, { set }) => {
        const answer = await server.ask(() => server.posts[id])
        set(['seen', id], true)
        set(['posts', id], answer)
      },
    ),
    all: query(options, async (_, { set }) => set('posts', await server.ask(() => server.posts))),
    like: optimistic(
      ({ id }, set) => set(['posts', id, 'likes'], (likes) => likes + 1),
      ({ id }) => void server.posts[id].likes++,
      ({ id }, posts) =>
        posts[id].likes >= [...shown].filter((one) => one.id === id && one.isLike).length,
    ),
    tag: optimistic(
      ({ id, text }, set) => set(['posts', id, 'tags'], (tags) => [text, ...tags]),
      ({ id, text }) => void server.posts[id].tags.unshift(text),
      ({ id, text }, posts) => posts[id].tags.filter((tag) => tag === text).length === 1,
    ),
    rename: optimistic(
      ({ id, text }, set) => set(['posts', id, 'title'], text),
      ({ id, text }) => void (server.posts[id].title = text),
      // A later rename may have replaced it, but nothing older may come back.
      ({ id, text }, posts) => posts[id].title >= text,
    ),
  }
  const errors = []
  const onError = (error) => error.message === 'lost' || errors.push(error)
  const tide = createTide({ state: { posts: firstPosts() }, actions: { post }, clock, onError })
  return { server, clock, tide, shown, errors }
}

const id = fc.constantFrom(...IDS)
const read = fc.constantFrom(['post.all'], ...IDS.map((one) => ['post.one', one]))
const step = fc.oneof(
  { weight: 8, arbitrary: fc.record({ advance: fc.nat(5) }) },
  { weight: 4, arbitrary: fc.record({ change: fc.constantFrom('like', 'tag', 'rename'), id }) },
  fc.record({ lose: fc.nat(5) }),
  fc.record({ fire: read }),
  fc.record({ toggle: read }),
  fc.record({ invalidate: fc.oneof(read, fc.constant([])) }),
  fc.record({ note: id }),
  fc.record({ wait: fc.constantFrom(10, 200) }),
  fc.record({ reset: fc.constant(true) }),
)

// Longer than any chain of promises in the library, and much quicker than a task.
async function drain() {
  for (let turn = 0; turn < 60; turn++) await undefined
}

test('in any order, no answer erases an unfinished write, and the watched data ends as the server’s', async () => {
  const options = fc.record({ fresh: fc.constantFrom(0, 50, Infinity), retry: fc.nat(1) })
  const steps = fc.array(step, { maxLength: 40, size: 'max' })
  const property = fc.asyncProperty(
    options,
    read,
    steps,
    fc.nat(5),
    async (settings, always, steps, order) => {
      const { server, clock, tide, shown, errors } = createApp(settings)
      const watches = new Map()
      const check = () => {
        const posts = tide.get('posts')
        expect([...shown].filter((one) => !one.check(one, posts))).toEqual([])
      }
      async function serve(index, isLost) {
        server.advance(index, isLost)
        await drain()
        check()
      }

      tide.keepFresh(...always)
      for (const [number, step] of steps.entries()) {
        const text = `${number}`.padStart(2, '0')
        if (step.change)
          tide.fire(`post.${step.change}`, { id: step.id, text, isLike: step.change === 'like' })
        else if (step.fire) tide.fire(...step.fire)
        else if (step.invalidate) tide.invalidate(...step.invalidate)
        else if (step.note) tide.set(['posts', step.note, 'note'], text)
        else if (step.wait) clock.increment(step.wait)
        else if (step.reset) {
          // A request that has failed must not reach the server later.
          server.open.length = 0
          tide.reset()
        } else if (step.toggle) {
          const name = `${step.toggle}`
          const end = watches.get(name)
          end?.()
          watches.set(name, end ? undefined : tide.keepFresh(...step.toggle))
        } else await serve(step.advance ?? step.lose, 'lose' in step)
        await drain()
        check()
      }

      const before = server.count
      for (let round = 0; server.open.length || round < 2; round++) {
        await serve(order + round)
        if (server.open.length) continue
        clock.increment(10)
        // The promise holds for a key whose last read succeeds.
        if (tide.status(...always).status === 'error') tide.invalidate(...always)
        expect(server.count - before).toBeLessThan(60)
      }
      await tide.settled()

      for (const one of always[1] ? [always[1]] : IDS)
        expect(tide.get(['posts', one])).toMatchObject(server.posts[one])
      expect(errors).toEqual([])
      tide.stop()
    },
  )
  await fc.assert(property, propertySettings(400))
})
