import { fromJS, Range } from 'immutable'
import { action, fromHandler } from 'tide-machine'
import { logActions } from 'tide-machine/inspect'
import { expect, test } from 'vitest'
import { createMachine } from 'xstate'
import { manual, rejection, setUp, thrownBy, tick } from '../support/helpers'
import { logged } from './log'

test('a call is one group with its data, changes, time and result', async () => {
  const { handler, runs } = manual()
  const { tide, clock, groups } = logged({
    state: fromJS({ title: 'Old', draft: { text: 'x' } }),
    actions: { todo: { save: handler } },
  })
  const data = { id: 1 }
  const fired = tide.fire('todo.save', data)
  data.id = 2
  runs[0].context.set('title', 'New')
  runs[0].context.remove('draft')
  runs[0].context.set('saved', true)
  clock.increment(120)
  expect(groups).toEqual([])
  runs[0].resolve('ok')
  await fired
  expect(groups).toEqual([
    {
      title: 'todo.save succeeded in 120 ms',
      lines: [
        ['data', { id: 1 }],
        ['changed', 'title', 'Old', '→', 'New'],
        ['removed', 'draft', { text: 'x' }],
        ['added', 'saved', true],
        ['result', 'ok'],
      ],
    },
  ])
})

test('overlapping calls each list their own changes only', async () => {
  const { handler, runs } = manual()
  const { tide, groups } = logged({ actions: { job: { run: handler } } })
  tide.fire('job.run')
  tide.fire('job.run')
  runs[0].context.set('a', 1)
  tide.set('bare', 1)
  runs[1].context.set('b', 1)
  runs[1].resolve()
  runs[0].resolve()
  await tide.settled()
  expect(groups.map(({ lines }) => lines)).toEqual([[['added', 'b', 1]], [['added', 'a', 1]]])
})

test('a failure shows its attempts, its rollbacks and the very error', async () => {
  const error = new Error('Refused')
  const like = action({ rollback: true, retry: { times: 1, delay: 10 } }, (_, { set }) => {
    set('likes', 1)
    throw error
  })
  const { tide, clock, groups } = logged({ state: { likes: 0 }, actions: { post: { like } } })
  const failed = rejection(tide.fire('post.like'))
  await tick()
  clock.increment(10)
  await failed
  const attempt = [
    ['changed', 'likes', 0, '→', 1],
    ['changed', 'likes (rollback)', 1, '→', 0],
  ]
  expect(groups[0].title).toBe('post.like failed in 10 ms, 2 attempts')
  expect(groups[0].lines).toEqual([...attempt, ...attempt, ['error', error]])
  expect(groups[0].lines.at(-1)[1]).toBe(error)
})

test('a cancellation shows its reason, and a nested call who fired it', () => {
  const job = { outer: (_, { fire }) => fire('job.inner'), inner: manual().handler }
  const { tide, groups } = logged({ actions: { job } })
  tide.fire('job.outer')
  tide.cancel('job.outer')
  expect(groups).toEqual([
    { title: 'job.outer cancelled (aborted) in 0 ms', lines: [] },
    { title: 'job.inner cancelled (aborted) in 0 ms', lines: [['fired by', 'job.outer']] },
  ])
})

test("hidden paths are masked, and a machine's snapshot leads to no state", async () => {
  const renew = fromHandler(function renew(_, { set }) {
    set('user.token', 'secret2')
    set('user', { token: { secret3: 1 } })
    set('user.token.secret4', 1)
    set('user', null)
  })
  const auth = createMachine({
    initial: 'idle',
    states: { idle: { on: { go: 'busy' } }, busy: { invoke: { src: renew } } },
  })
  const state = { user: { token: 'secret1' } }
  const { tide, groups } = logged({ state, actions: { auth } }, { hide: ['user.token'] })
  await tide.fire('auth.go')
  expect(JSON.stringify(groups)).not.toContain('secret')
  expect(groups[0].lines.at(-1)).toEqual(['changed', 'user', { token: '[hidden]' }, '→', null])
  expect(groups[1].lines).toEqual([['result', { status: 'active', value: 'busy', context: {} }]])
})

test('a long list of changes is cut', async () => {
  const fill = (_, { set }) => set('rows', Range(0, 100_000).toArray())
  const { tide, groups } = logged({ state: { rows: [] }, actions: { rows: { fill } } })
  await tide.fire('rows.fill')
  expect(groups[0].lines).toHaveLength(51)
  expect(groups[0].lines.at(-1)).toEqual(['… and more changes'])
})

test('changes inside a hidden path count as one', async () => {
  const fill = (_, { set }) => (set('keys', Array(60).fill('secret')), set('n', 1))
  const { tide, groups } = logged(
    { state: { keys: [], n: 0 }, actions: { t: { fill } } },
    { hide: ['keys'] },
  )
  await tide.fire('t.fill')
  expect(groups[0].lines).toEqual([
    ['changed', 'keys', '[hidden]', '→', '[hidden]'],
    ['changed', 'n', 0, '→', 1],
  ])
})

test('a percent sign in a name stays text', async () => {
  const { tide, groups } = logged({ actions: { sale: { '50%%c'() {} } } })
  await tide.fire('sale.50%%c')
  expect(groups[0].title).toBe('sale.50%%c succeeded in 0 ms')
})

test('nothing is logged after the stop', async () => {
  const { tide, groups, stop } = logged({ actions: { job: { async run() {} } } })
  const fired = tide.fire('job.run')
  stop()
  await fired
  expect(groups).toEqual([])
})

test('bad arguments are refused at once', () => {
  expect(thrownBy(() => logActions(undefined)).message).toContain('The store of logActions')
  expect(thrownBy(() => logActions(setUp({}).tide, { hid: [] })).message).toContain('"hide"?')
})
