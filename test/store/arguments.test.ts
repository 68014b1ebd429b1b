import { action, createTide } from 'tide-machine'
import { expect, test } from 'vitest'
import { manual, rejection, setUp, thrownBy } from '../support/helpers'

const { signal } = new AbortController()
const store = () =>
  setUp({ actions: { todo: { load: (_, { fire }) => fire }, lazy: async () => ({}) } }).tide

test.each([
  ['batch', () => store().batch(5)],
  ['inspect', () => createTide({ state: {}, inspect: 5 })],
  ['clock', () => createTide({ state: {}, clock: { setTimeout } })],
  [
    'without a policy',
    () =>
      action(
        { timeout: 5 },
        action({ concurrency: 'drop' }, () => {}),
      ),
  ],
])('a bad argument is refused with a message that says "%s"', (words, use) => {
  expect(thrownBy(use)).toMatchObject({
    code: 'bad-option',
    message: expect.stringContaining(words),
  })
})

test.each([
  [{ singal: signal }, 'Did you mean "signal"?'],
  [signal, '{ signal }'],
  [{ signal: new AbortController() }, 'an AbortSignal'],
  [5, 'an object'],
])('fire fails for the options %o, from the store and from a handler', async (options, words) => {
  const tide = store()
  for (const fire of [tide.fire, await tide.fire('todo.load')]) {
    expect(await rejection(fire('todo.load', undefined, options))).toMatchObject({
      code: 'bad-option',
      message: expect.stringContaining(words),
    })
  }
})

test.each(['todo.laod', 'tood.load', 'todo'])('cancelling %s names the nearest action', (name) => {
  expect(thrownBy(() => store().cancel(name))).toMatchObject({
    code: 'unknown-action',
    message: expect.stringContaining('"todo.load"'),
  })
})

test('an action that its module no longer has can be cancelled while it runs', async () => {
  const { tide } = setUp({ actions: { a: { old: manual().handler } } })
  const promise = tide.fire('a.old')
  tide.addActions({ a: {} })
  tide.cancel('a.old')
  expect((await rejection(promise)).reason).toBe('aborted')
})

test('a key that is cancelled while its module loads never starts, and later fires do', async () => {
  const started = []
  const upload = action({ key: (id) => id }, (id) => void started.push(id))
  const { tide } = setUp({ actions: { files: async () => ({ upload }) } })
  const [first] = [1, 2].map((id) => tide.fire('files.upload', id))
  tide.cancel('files.upload', 1)
  await tide.fire('files.upload', 1)
  expect((await rejection(first)).reason).toBe('aborted')
  expect(started).toEqual([2, 1])
})

test.each([new FormData(), new Response()])('reset takes %s for no state', (given) => {
  const { tide } = setUp({ state: { count: 0 } })
  tide.set('count', 1)
  tide.reset(given)
  expect(tide.get()).toEqual({ count: 0 })
})
