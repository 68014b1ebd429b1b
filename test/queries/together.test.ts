import { Map as ImmutableMap } from 'immutable'
import { action, fromHandler, query } from 'tide-machine'
import { expect, test } from 'vitest'
import { createMachine } from 'xstate'
import { deferred, manual, setUp, tick } from '../support/helpers'
import { withQuery } from './support'

test('a fuller answer that follows another’s shows its further fields at once', async () => {
  const { tide, answer, others } = withQuery()
  tide.fire('q.load')
  tide.fire('q.other')
  others[0].resolve({ title: 'A' })
  await answer({ title: 'A', body: 'Text' })
  expect(tide.get('post')).toEqual({ title: 'A', body: 'Text' })
})

test('an entry that another query has removed does not come back', async () => {
  const { tide, answer, others } = withQuery({}, { state: { post: { a: 1, b: 1 } } })
  tide.fire('q.load')
  tide.fire('q.other')
  others[0].resolve({ a: 1 })
  await answer({ a: 1, b: 1 })
  expect(tide.get('post')).toEqual({ a: 1 })
})

test('an updater that finds nothing to change has still met the like', async () => {
  const { tide, change, answer, requests } = withQuery(
    {},
    { state: { post: ImmutableMap({ likes: 0 }) } },
  )
  const like = change('post.likes', 1)
  tide.fire('q.load')
  await answer((post) => post.merge({ likes: 1 }))
  await like.succeed()
  expect(requests).toHaveLength(2)
})

test('a write that comes after the request’s end spares an open call, and is made good', async () => {
  const { tide, change, answer, requests } = withQuery({ fresh: 1000 })
  tide.fire('q.load')
  await answer({ likes: 0 })
  const like = change('post.likes', 1)
  requests[0].context.set('post', { likes: 0, title: 'Late' })
  expect(tide.get('post')).toEqual({ likes: 1, title: 'Late' })
  await like.succeed()
  expect(requests).toHaveLength(2)
})

test('what an open call comes to change in a replay is kept too', async () => {
  const todos = { a: false, b: false }
  const { tide, change, answer } = withQuery({}, { state: { post: todos } })
  const one = change('post.a', true)
  change('post', (all) => ({ ...all, a: true, b: true }))
  await one.fail()
  tide.fire('q.load')
  await answer(todos)
  expect(tide.get('post')).toEqual({ a: true, b: true })
})

test('two queries whose own calls keep failing come to rest', async () => {
  let requests = 0
  const q = {
    mark: action({ rollback: true }, async (_, { set }) => {
      set('post.isRead', true)
      await tick()
      throw new Error('403')
    }),
    load: query({}, async (_, { set, fire }) => {
      if (++requests > 20) await deferred().promise
      await tick()
      set('post', { isRead: false })
      fire('q.mark')
    }),
  }
  const { tide } = setUp({ actions: { q } })
  for (const key of ['a', 'b']) tide.keepFresh('q.load', key)
  for (let round = 0; round < 60; round++) await tick()
  expect(tide.status('q.load').pending).toBe(0)
})

test('a handler may write after its own reset', async () => {
  const { handler, runs } = manual()
  const { tide, errors } = setUp({ actions: { q: { load: query({}, handler) } } })
  tide.fire('q.load')
  tide.set('user', 'old')
  runs[0].context.reset()
  runs[0].context.set('user', 'new')
  expect([tide.get('user'), errors]).toEqual(['new', []])
})

test('what middleware writes is no part of an answer', async () => {
  const spinner = (handler) => async (data, context) => {
    context.set('busy', (count) => count + 1)
    await handler(data, { ...context, extra: true })
    context.set('busy', (count) => count - 1)
  }
  const options = {
    state: { busy: 0, posts: {} },
    path: (id) => ['posts', id],
    middleware: [spinner],
  }
  const { tide, change, requests } = withQuery({}, options)
  for (const id of ['a', 'b']) tide.fire('q.load', id)
  change('posts.a.likes', 1)
  for (const { resolve } of requests) resolve({ likes: 0 })
  await tick()
  expect(tide.get()).toEqual({ busy: 1, posts: { a: { likes: 1 }, b: { likes: 0 } } })
  expect(requests.map(({ context }) => context.extra)).toEqual([true, true])
})

test('a notice that a query fires joins one that came meanwhile', async () => {
  const { tide, answer, requests } = withQuery({}, { state: { notices: [] } })
  tide.addActions({ notice: { add: (text, { set }) => set('notices', (all) => [...all, text]) } })
  tide.fire('q.load')
  tide.fire('notice.add', 'first')
  requests[0].context.fire('notice.add', 'second')
  await answer()
  expect([tide.get('notices'), requests.length]).toEqual([['first', 'second'], 1])
})

test('the service of a flow that a query has started makes changes as anyone does', async () => {
  const { tide, answer, requests } = withQuery()
  const socket = manual()
  const states = {
    off: { on: { connect: 'on' } },
    on: { invoke: { src: fromHandler(socket.handler) } },
  }
  tide.addActions({ socket: createMachine({ initial: 'off', states }) })
  tide.fire('q.load')
  requests[0].context.fire('socket.connect')
  await answer({ likes: 0 })
  tide.fire('q.load')
  socket.runs[0].context.set('post.likes', 1)
  await answer({ likes: 0 })
  expect([tide.get('post.likes'), requests.length]).toEqual([1, 3])
})
