import { fromHandler } from 'tide-machine'
import { persist } from 'tide-machine/persist'
import { describe, expect, it, vi } from 'vitest'
import { assign, createMachine, fromCallback, fromPromise, setup } from 'xstate'
import { manual, setUp, tick } from '../support/helpers'
import { after, open } from './checkout'
import { memoryStorage, slowStorage, start } from './support'

const messages = ({ errors }) => errors.map(({ error }) => error.message)

describe('a timer of a resumed flow', () => {
  const hint = (onTime) =>
    createMachine({ initial: 'form', states: { form: { after: { 5000: onTime } } } })

  it('does not go off again, however often the page is reloaded', () => {
    const actions = vi.fn()
    const storage = memoryStorage()
    for (let visit = 0; visit < 3; visit++) {
      const { clock, tide } = open(storage, hint({ actions }))
      clock.increment(5000)
      tide.stop()
    }
    expect(actions).toHaveBeenCalledOnce()
  })

  it('runs if going off had started it again', () => {
    const actions = vi.fn()
    const storage = memoryStorage()
    for (let visit = 0; visit < 2; visit++) {
      const { clock, tide } = open(storage, hint({ actions, target: 'form', reenter: true }))
      clock.increment(5000)
      tide.stop()
    }
    expect(actions).toHaveBeenCalledTimes(2)
  })

  it.each([
    ['keeps a delay from its event', ({ event }) => event.ms ?? 1, 60_000],
    ['keeps one from deep in its event', ({ event }) => event.plan.ms, 30_000],
    [
      'keeps one that it looked for in its event',
      ({ event }) => ('ms' in event ? event.ms : 1),
      60_000,
    ],
    ['keeps one from a copy of its event', ({ event }) => ({ ms: 1, ...event }).ms, 60_000],
    ['asks again for a delay from its context', ({ context }) => context.due - now, 40_000],
  ])('%s', (_, wait, expected) => {
    const machine = setup({ delays: { wait } }).createMachine({
      context: { due: 50_000 },
      initial: 'idle',
      states: { idle: { on: { snooze: 'quiet' } }, quiet: { after: { wait: 'idle' } } },
    })
    const storage = memoryStorage()
    now = 0
    const first = open(storage, machine)
    first.tide.fire('flow.snooze', { ms: 60_000, plan: { ms: 30_000 } })
    first.tide.stop()
    now = 10_000
    const { clock, snapshot } = open(storage, machine)
    clock.increment(expected - 1)
    expect(snapshot().value).toBe('quiet')
    clock.increment(1)
    expect(snapshot().value).toBe('idle')
  })
  let now = 0
})

describe('a flow with a child that never ends', () => {
  const chat = (src, initial) =>
    setup({ actors: { socket: src } }).createMachine({
      context: { draft: '' },
      initial,
      on: { write: { actions: assign({ draft: 'Hi' }) } },
      states: { offline: { on: { connect: 'online' } }, online: { invoke: { src: 'socket' } } },
    })
  const warning = [expect.stringMatching(/"flow" is not saved while its child "socket" runs/)]

  it('is saved if every new actor opens that socket too', async () => {
    const sockets = new Set()
    const socket = fromCallback(({ self }) => (sockets.add(self), () => sockets.delete(self)))
    const machine = chat(socket, 'online')
    const { snapshot, errors } = open(await after(machine, 'write'), machine)
    expect([snapshot().context.draft, sockets.size, errors]).toEqual(['Hi', 1, []])
  })

  it('says once that it is not saved, if it changes beside a later socket', () => {
    const app = open(
      memoryStorage(),
      chat(
        fromCallback(() => {}),
        'offline',
      ),
    )
    app.fire('connect')
    expect(app.errors).toEqual([])
    app.fire('write')
    app.fire('write')
    expect(messages(app)).toEqual(warning)
  })

  it('says so after a minute beside such a socket, if it does not change', () => {
    const app = open(memoryStorage(), chat(fromCallback(vi.fn()), 'offline'))
    app.fire('connect')
    app.clock.increment(60_000)
    expect(messages(app)).toEqual(warning)
  })

  it.each([
    ['after a minute', ({ clock }) => clock.increment(60_000)],
    ['as it stops', ({ saving }) => saving.stop()],
  ])('says so %s, if the child may be a slow request', async (_, then) => {
    const app = open(memoryStorage(), chat(fromHandler(manual().handler), 'offline'))
    app.fire('connect')
    await app.fire('write')
    app.pause()
    expect(app.errors).toEqual([])
    then(app)
    expect(messages(app)).toEqual(warning)
  })

  it('is saved without a word if the request does end', async () => {
    const { handler, runs } = manual()
    const [storage, machine] = [memoryStorage(), chat(fromHandler(handler), 'offline')]
    const app = open(storage, machine)
    app.fire('connect')
    app.pause()
    await app.fire('write')
    app.pause()
    runs[0].resolve()
    await tick()
    app.clock.increment(60_000)
    expect([open(storage, machine).snapshot().context.draft, app.errors]).toEqual(['Hi', []])
  })
})

describe('a flow that begins with a request', () => {
  const order = (src) =>
    createMachine({
      initial: 'creating',
      states: {
        creating: { invoke: { src, onDone: 'open' } },
        open: { on: { renew: 'creating' } },
      },
    })

  it.each([
    ['fromHandler', order(fromHandler(() => 1))],
    ['fromPromise', order(fromPromise(async () => 1))],
    ['a child machine', createMachine({ invoke: { src: order(fromHandler(() => 1)) } })],
    [
      'a state that always leads to',
      createMachine({
        initial: 'start',
        states: { start: { always: 'busy' }, busy: { invoke: { src: fromPromise(tick) } } },
      }),
    ],
  ])('in %s is reported at once, with the cure', (_, flow) => {
    const app = start(memoryStorage(), { actions: { flow }, flows: ['flow'] })
    expect(messages(app)).toEqual([expect.stringMatching(/"flow" begins with a request.*lazy/)])
  })

  it('sends it once if it is lazy, and again only after a restart', async () => {
    const create = vi.fn(async () => {})
    const storage = memoryStorage()
    async function visit(then?) {
      const app = open(storage, async () => order(fromHandler(create)))
      await app.tide.load('flow')
      await tick()
      then?.(app.tide)
      app.tide.stop()
      expect(app.errors).toEqual([])
      return create.mock.calls.length
    }
    const restart = (tide) => tide.restart('flow')
    expect([await visit(), await visit(), await visit(restart), await visit()]).toEqual([
      1, 1, 2, 3,
    ])
  })

  it.each([
    ['is loaded during a slow read', (load, begin) => (begin(), load())],
    ['began to load before persist', (load, begin) => (load(), begin())],
    [
      'is loaded as one persist follows another',
      (load, begin) => (load(), begin().stop(), begin()),
    ],
  ])('does not send it again if it is lazy and %s', async (_, visit) => {
    const create = vi.fn(async () => {})
    const lazy = async () => order(fromHandler(create))
    const inner = memoryStorage()
    const first = open(inner, lazy)
    await first.tide.load('flow')
    await tick()
    first.tide.stop()

    const storage = slowStorage(inner)
    const { tide, errors } = setUp({ actions: { flow: lazy } })
    visit(
      () => tide.load('flow'),
      () => persist(tide, { key: 'app', storage, flows: ['flow'] }),
    )
    await storage.drain()
    const { value } = (await tide.load('flow')).getSnapshot()
    expect([value, create.mock.calls.length, errors]).toEqual(['open', 1, []])
  })

  it.each([
    ['the read fails', ({ storage }) => storage.pending[0].fail(new Error('Locked'))],
    ['saving stops', ({ saving }) => saving.stop()],
  ])('starts anew, if it is lazy and waits, when %s', async (_, end) => {
    const storage = slowStorage()
    const { tide, saving } = open(storage, async () => order(fromHandler(manual().handler)))
    const loading = tide.load('flow')
    await tick()
    await end({ storage, saving })
    expect((await loading).getSnapshot().value).toBe('creating')
  })
})
