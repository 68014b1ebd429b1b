// Resets and restarts that are set off from inside the store.
import { flow } from 'tide-machine'
import { expect, test, vi } from 'vitest'
import { createMachine, fromCallback } from 'xstate'
import { manual, rejection, setUp, tick } from '../support/helpers'

const boom = new Error('boom')
const pings = { on: { ping: { actions() {} } } }
const crashing = createMachine({
  ...pings,
  entry() {
    throw boom
  },
})

test.each([
  ['its own reset', ({ reset }) => reset()],
  ['its own fire', ({ fire }) => fire('a.logout')],
])('a finished call that logs out by %s is muted like the rest', async (_, logOut) => {
  let context
  const a = { connect: (_, own) => void (context = own), logout: (_, { reset }) => reset() }
  const { tide } = setUp({ state: { inbox: [] }, actions: { a } })
  await tide.fire('a.connect')
  await logOut(context)
  context.set('inbox', ['old mail'])
  expect(tide.get('inbox')).toEqual([])
})

test('what an abort listener or a clean-up fires during a reset is cancelled', async () => {
  const fired = []
  const sync = () => void fired.push(tide.fire('a.sync'))
  const watch = manual((_, { signal }) => signal.addEventListener('abort', sync)).handler
  const a = { watch, sync: vi.fn() }
  const socket = createMachine({ invoke: { src: fromCallback(() => sync) } })
  const { tide } = setUp({ actions: { a, socket } })
  tide.fire('a.watch')
  tide.reset()
  const errors = await Promise.all(fired.map(rejection))
  expect(errors.map(({ reason }) => reason)).toEqual(['aborted', 'aborted'])
  expect(a.sync).not.toHaveBeenCalled()
  await tide.fire('a.sync')
  expect(a.sync).toHaveBeenCalledOnce()
})

test('a reset that is refused as a loop leaves the machines working', async () => {
  const { tide, errors } = setUp({ state: { user: {} }, actions: { m: createMachine(pings) } })
  const unsubscribe = tide.subscribe('user', () => tide.reset({ user: {} }))
  tide.set('user', {})
  unsubscribe()
  expect(errors.map(({ error }) => error.code)).toEqual(['loop'])
  expect((await tide.fire('m.ping')).status).toBe('active')
})

test.each([
  ['resets', (tide) => tide.reset()],
  ['restarts it', (tide) => tide.restart('m')],
])('a machine whose start %s ends in a loop error, and can start again', async (_, again) => {
  let isLooping = true
  const m = flow((tide) => createMachine({ ...pings, entry: () => isLooping && again(tide) }))
  const { tide, errors } = setUp({ actions: { m } })
  expect(errors.map(({ error }) => error.code)).toEqual(['loop'])
  isLooping = false
  await tick()
  expect((await tide.fire('m.ping')).status).toBe('active')
})

test.each([
  ['fires', (tide) => tide.fire('m.ping')],
  ['resets', (tide) => tide.reset()],
])('an onError that %s a machine which crashes as it starts is told of the loop', (_, again) => {
  const errors = []
  const { tide } = setUp({ onError: (error) => errors.push(error) < 1000 && again(tide) })
  tide.addActions({ m: crashing })
  expect(errors.length).toBeLessThan(110)
  expect([errors[0], errors.at(-1).code]).toEqual([boom, 'loop'])
})
