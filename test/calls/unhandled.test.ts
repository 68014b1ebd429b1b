import { action, createTide } from 'tide-machine'
import { expect, onTestFinished, test, vi } from 'vitest'
import { manual, tick } from '../support/helpers'

const boom = new Error('boom')
const fail = () => Promise.reject(boom)

/** Runs `fn` and returns the rejections that nothing handled. */
async function unhandledBy(fn) {
  const others = process.listeners('unhandledRejection')
  const seen = []
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', (e) => seen.push(e))
  try {
    fn()
    await tick()
    await tick()
  } finally {
    process.removeAllListeners('unhandledRejection')
    others.forEach((listener) => process.on('unhandledRejection', listener))
  }
  return seen
}

function fireOf(handlers, onError?) {
  const tide = createTide({ state: {}, actions: { a: handlers }, onError })
  onTestFinished(tide.stop)
  return tide.fire
}

test('without onError, an ignored failure is one ordinary unhandled rejection', async () => {
  const fire = fireOf({ plain: fail, policy: action({ concurrency: 'queue' }, fail) })
  expect(await unhandledBy(() => fire('a.plain'))).toEqual([boom])
  expect(await unhandledBy(() => fire('a.policy'))).toEqual([boom])
  expect(await unhandledBy(() => fire('a.plain').catch(() => {}))).toEqual([])
})

test('with onError, an ignored failure is silent', async () => {
  const onError = vi.fn()
  expect(await unhandledBy(() => fireOf({ fail }, onError)('a.fail'))).toEqual([])
  expect(onError.mock.calls).toEqual([[boom, { action: 'a.fail' }]])
})

test('a cancellation is never unhandled, also when a handler passes it on', async () => {
  const fire = fireOf({
    latest: action({ concurrency: 'latest' }, manual().handler),
    drop: action({ concurrency: 'drop' }, manual().handler),
    outer: (_, { fire }) => fire('a.latest'),
  })
  const names = ['a.outer', 'a.latest', 'a.latest', 'a.drop', 'a.drop']
  expect(await unhandledBy(() => names.forEach((name) => fire(name)))).toEqual([])
})

test('what a cancelled handler throws later goes nowhere', async () => {
  const { handler, runs } = manual()
  const fire = fireOf({ handler })
  const controller = new AbortController()
  fire('a.handler', undefined, controller)
  controller.abort()
  expect(await unhandledBy(() => runs[0].reject(boom))).toEqual([])
})
