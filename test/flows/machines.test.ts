import { flow, fromHandler, fromPath } from 'tide-machine'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import {
  assign,
  createActor,
  createMachine,
  fromCallback,
  sendParent,
  sendTo,
  SimulatedClock,
} from 'xstate'
import { manual, rejection, setUp, thrownBy, tick } from '../support/helpers'

beforeEach(() => void vi.spyOn(console, 'warn'))
afterEach(() => expect(console.warn).not.toHaveBeenCalled())

const boom = new Error('boom')
const fail = () => {
  throw boom
}

const door = createMachine({
  context: {},
  initial: 'closed',
  states: {
    closed: {
      on: {
        open: { target: 'open', actions: assign(({ event }) => ({ event })) },
        'lock.*': 'locked',
      },
    },
    open: { on: { close: 'closed' } },
    locked: { type: 'final' },
  },
})

describe('a machine as a module', () => {
  test.each([
    ['plain', door],
    ['lazy', async () => ({ default: door })],
    ['flow', flow(() => door)],
    ['lazy flow', async () => ({ default: flow(() => door) })],
  ])(
    'a %s one takes a fire as an event and resolves to the snapshot after it',
    async (_, source) => {
      const { tide } = setUp({ actions: { door: source } })
      const [opened, closed] = await Promise.all([
        tide.fire('door.open', { by: 'a', type: 'x' }),
        tide.fire('door.close'),
      ])
      expect([opened.value, opened.context.event, closed.value]).toEqual([
        'open',
        { by: 'a', type: 'open' },
        'closed',
      ])
      expect(await tide.load('door')).toBe(tide.actor.getSnapshot().children.door)
    },
  )

  test('refuses an event out of turn, and knows no others', async () => {
    const { tide, errors } = setUp({ actions: { door } })
    expect((await rejection(tide.fire('door.close'))).reason).toBe('refused')
    expect(errors).toEqual([])
    expect((await rejection(tide.fire('door.opne'))).message).toContain('Did you mean "door.open"?')
    for (const name of ['door.locked', 'door.xstate.stop'])
      expect((await rejection(tide.fire(name))).code).toBe('unknown-action')
    for (const data of [1, 'a', null, [], new Date()])
      expect((await rejection(tide.fire('door.open', data))).code).toBe('bad-data')
  })

  test('a finished one refuses events until it is restarted', async () => {
    const { tide } = setUp({ actions: { door } })
    expect((await tide.fire('door.lock.twice')).status).toBe('done')
    expect((await rejection(tide.fire('door.open'))).reason).toBe('refused')
    tide.restart('door')
    expect((await tide.fire('door.open')).value).toBe('open')
  })

  test('an event fired while it is busy is judged when its turn comes', async () => {
    let fired
    const busy = flow(({ fire }) =>
      createMachine({
        initial: 'a',
        states: {
          a: {
            on: {
              go: {
                target: 'b',
                actions: () =>
                  (fired = ['go', 'on', 'end', 'on'].map((type) => fire(`busy.${type}`))),
              },
            },
          },
          b: { on: { on: 'c' } },
          c: { on: { end: 'd' } },
          d: { type: 'final' },
        },
      }),
    )
    await setUp({ actions: { busy } }).tide.fire('busy.go')
    const outcomes = await Promise.allSettled(fired)
    expect(outcomes.map(({ status, reason }) => reason?.reason ?? status)).toEqual([
      'refused',
      'fulfilled',
      'fulfilled',
      'refused',
    ])
  })

  test('nested, parallel and history states, timers and children run as they do alone', async () => {
    const child = createMachine({ on: { ping: { actions: sendParent({ type: 'pong' }) } } })
    const player = createMachine({
      context: { pongs: 0 },
      type: 'parallel',
      invoke: { id: 'child', systemId: 'child', src: child },
      on: {
        ping: { actions: sendTo('child', { type: 'ping' }) },
        pong: { actions: assign({ pongs: ({ context }) => context.pongs + 1 }) },
      },
      states: {
        power: {
          initial: 'on',
          states: {
            on: {
              initial: 'radio',
              on: { off: 'off' },
              states: { radio: { on: { next: 'tape' } }, tape: {}, last: { type: 'history' } },
            },
            off: { after: { 100: 'on.last' } },
          },
        },
        light: { initial: 'dim', states: { dim: { on: { next: 'bright' } }, bright: {} } },
      },
    })
    const { tide, clock } = setUp({ actions: { player } })
    const ownClock = new SimulatedClock()
    const alone = createActor(player, { clock: ownClock }).start()
    const hosted = await tide.load('player')
    for (const type of ['next', 'ping', 'off']) {
      alone.send({ type })
      expect((await tide.fire(`player.${type}`)).value).toEqual(alone.getSnapshot().value)
    }
    clock.increment(100)
    expect(hosted.getSnapshot()).toMatchObject({
      value: { power: { on: 'tape' }, light: 'bright' },
      context: { pongs: 1 },
    })
  })

  test('a flow is built for each store, and reads, writes and fires as it starts', () => {
    const seen = []
    const starter = flow(({ get, set, fire }) =>
      createMachine({
        entry: () =>
          seen.push((set('n', (n) => n + 1), fire('door.open'), fire('math.double'), get('n'))),
      }),
    )
    const actions = { starter, door, math: { double: (_, { set }) => set('n', (n) => n * 2) } }
    const stores = [1, 10].map((n) => setUp({ state: { n }, actions }).tide)
    expect(seen).toEqual([4, 22])
    expect(stores[0].actor.getSnapshot().context.state).toEqual({ n: 4 })
    expect(stores[0].actor.getSnapshot().children.door.getSnapshot().value).toBe('open')
  })

  test('a flow that builds no machine is refused', () => {
    expect(thrownBy(() => setUp({ actions: { bad: flow(() => ({})) } })).code).toBe('bad-option')
  })

  test('reset restarts it on the new state', async () => {
    const reader = flow(({ get }) => createMachine({ context: () => ({ n: get('n') }) }))
    const { tide } = setUp({ state: { n: 0 }, actions: { door, reader } })
    await tide.fire('door.open')
    tide.reset({ n: 5 })
    expect((await tide.load('door')).getSnapshot().value).toBe('closed')
    expect((await tide.load('reader')).getSnapshot().context.n).toBe(5)
  })

  test('one that fires itself without end is refused', () => {
    const echo = flow(({ fire }) =>
      createMachine({ on: { ping: { actions: () => fire('echo.ping') } } }),
    )
    const { tide, errors } = setUp({ actions: { echo } })
    tide.fire('echo.ping')
    expect(errors.map(({ error }) => error.code)).toEqual(['loop'])
  })
})

describe('a crash', () => {
  test('rejects waiting fires, stops its children, and the next fire starts anew', async () => {
    const { handler, runs } = manual()
    const stopped = vi.fn()
    const inner = createMachine({ invoke: { src: fromCallback(() => stopped), systemId: 'deep' } })
    const fragile = createMachine({
      invoke: { src: inner, systemId: 'inner' },
      initial: 'idle',
      on: { crash: { actions: fail } },
      states: {
        idle: { on: { work: 'working' } },
        working: { invoke: { src: fromHandler(handler) } },
      },
    })
    const { tide, errors } = setUp({ actions: { fragile } })
    const calls = [tide.fire('fragile.work'), tide.fire('fragile.crash')]
    for (const call of calls) expect(await rejection(call)).toBe(boom)
    expect(errors.map(({ action }) => action)).toEqual(['fragile.work', 'fragile.crash'])
    expect(stopped).toHaveBeenCalledTimes(1)
    expect(runs[0].context.signal.aborted).toBe(true)

    const again = tide.fire('fragile.work')
    runs[1].resolve()
    expect((await again).status).toBe('active')
  })

  test('frees the systemId of a child made in the step that threw', async () => {
    const entry = vi.fn().mockImplementationOnce(fail)
    const fragile = createMachine({
      initial: 'idle',
      states: {
        idle: { on: { go: 'outer' } },
        outer: {
          invoke: { src: createMachine({}), systemId: 'own' },
          initial: 'inner',
          states: { inner: { entry: () => entry() } },
        },
      },
    })
    const { tide } = setUp({ actions: { fragile } })
    expect(await rejection(tide.fire('fragile.go'))).toBe(boom)
    expect((await tide.fire('fragile.go')).value).toEqual({ outer: 'inner' })
  })

  test.each([
    ['context', { context: fail }],
    ['entry action', { entry: fail }],
  ])('in its first %s is reported, and fails each fire once', async (_, config) => {
    const { tide, errors } = setUp({
      actions: { bad: createMachine({ ...config, on: { go: { actions: 'go' } } }), door },
    })
    expect(await rejection(tide.fire('bad.go'))).toBe(boom)
    expect(errors).toEqual([{ error: boom }, { error: boom, action: 'bad.go' }])
    expect((await tide.fire('door.open')).value).toBe('open')
  })

  test('with no fire waiting is reported', () => {
    const { clock, errors } = setUp({
      actions: { bad: createMachine({ after: { 5: { actions: fail } } }) },
    })
    clock.increment(5)
    expect(errors).toEqual([{ error: boom }])
  })
})

describe('fromPath', () => {
  test('sends each change to its parent, for as long as its state lasts', async () => {
    const heard = []
    const watcher = createMachine({
      initial: 'on',
      on: { changed: { actions: ({ event }) => heard.push(event) } },
      states: { on: { invoke: { src: fromPath('a.n', 'changed') }, on: { off: 'off' } }, off: {} },
    })
    const { tide } = setUp({ state: { a: { n: 0 } }, actions: { watcher } })
    tide.set('a.n', 1)
    tide.set('a.other', 1)
    await tide.fire('watcher.off')
    tide.set('a.n', 2)
    expect(heard).toEqual([{ type: 'changed', value: 1, previous: 0 }])
  })

  test.each(['write', 'fire'])(
    'a machine that answers by writing the path again is refused (%s)',
    async (first) => {
      const chase = flow(({ set }) =>
        createMachine({
          invoke: { src: fromPath('n', 'changed') },
          on: { changed: { actions: () => set('n', (n) => n + 1) } },
        }),
      )
      const { tide, errors } = setUp({ state: { n: 0 }, actions: { chase } })
      if (first === 'write') tide.set('n', 1)
      else tide.fire('chase.changed')
      await tick()
      expect(errors.map(({ error }) => error.code)).toEqual(['loop'])
    },
  )
})
