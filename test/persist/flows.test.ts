import { Map } from 'immutable'
import { fromHandler } from 'tide-machine'
import { persist } from 'tide-machine/persist'
import { describe, expect, it, vi } from 'vitest'
import { assign, createMachine, fromCallback, fromPromise, sendTo, setup } from 'xstate'
import { manual, tick } from '../support/helpers'
import { after, checkout, open } from './checkout'
import { memoryStorage, savedIn, slowStorage } from './support'

describe('a flow', () => {
  it('resumes at its step with its context, and runs no entry action', async () => {
    const { machine, entered } = checkout()
    const { snapshot, errors } = open(await after(checkout().machine, 'next'), machine)
    expect([snapshot().value, snapshot().context.items]).toEqual(['review', Map({ tea: 2 })])
    expect([entered.mock.calls, errors]).toEqual([[], []])
  })

  it.each([
    ['fromHandler', (run) => fromHandler(run)],
    ['fromPromise', (run) => fromPromise(run)],
    ['fromCallback', (run) => fromCallback(() => void run())],
    ['a child machine', (run) => createMachine({ invoke: { src: fromPromise(run) } })],
  ])('goes back to the step before a payment in %s, and does not pay again', async (_, make) => {
    const run = vi.fn(() => new Promise(() => {}))
    const { machine } = checkout({ charge: make(run) })
    const { snapshot } = open(await after(machine, 'next', 'pay'), machine)
    await tick()
    expect([snapshot().value, run.mock.calls.length]).toEqual(['review', 1])
  })

  it('is not saved between two requests of which the first ends at once', async () => {
    const machine = createMachine({
      initial: 'idle',
      states: {
        idle: { on: { go: 'first' } },
        first: { invoke: { src: fromHandler(() => 1), onDone: 'second' } },
        second: { invoke: { src: fromHandler(manual().handler) } },
      },
    })
    expect(open(await after(machine, 'go'), machine).snapshot().value).toBe('idle')
  })

  it('stays in a state whose request has ended, without sending it again', async () => {
    const load = vi.fn(async () => 5)
    const onDone = { actions: assign({ price: ({ event }) => event.output }) }
    const { machine } = checkout({ review: { invoke: { src: fromHandler(load), onDone } } })
    const { snapshot, errors } = open(await after(machine, 'next'), machine)
    expect([snapshot().value, snapshot().context.price, errors]).toEqual(['review', 5, []])
    expect(load).toHaveBeenCalledOnce()
  })

  it('keeps a key that it made at its start, if a request follows at once', async () => {
    const machine = createMachine({
      context: () => ({ key: Math.random() }),
      initial: 'idle',
      states: {
        idle: { on: { pay: 'paying' } },
        paying: { invoke: { src: fromHandler(manual().handler) } },
      },
    })
    const storage = memoryStorage()
    const first = open(storage, machine)
    first.fire('pay')
    first.pause()
    expect(open(storage, machine).snapshot().context).toEqual(first.snapshot().context)
  })

  it('resumes as finished, and starts anew after restart', async () => {
    const { machine } = checkout({ charge: fromHandler(async () => {}) })
    const storage = await after(machine, 'next', 'pay')
    const { tide, snapshot, pause } = open(storage, machine)
    expect(snapshot()).toMatchObject({ status: 'done', value: 'paid', output: Map({ tea: 2 }) })
    tide.restart('flow')
    pause()
    expect(open(storage, machine).snapshot().value).toBe('cart')
  })

  it('starts its after timers again from their full delay, and cancels them on leaving', async () => {
    const { machine } = checkout()
    const storage = memoryStorage()
    const first = open(storage, machine)
    first.fire('next')
    first.clock.increment(59_000)

    const idle = open(storage, machine)
    idle.clock.increment(59_999)
    expect(idle.snapshot().value).toBe('review')
    idle.clock.increment(1)
    expect(idle.snapshot().value).toBe('cart')

    const paying = checkout({ charge: fromHandler(() => Promise.reject(new Error('declined'))) })
    const { fire, clock, snapshot } = open(await after(machine, 'next'), paying.machine)
    clock.increment(30_000)
    await fire('pay')
    clock.increment(59_000)
    expect(snapshot().value).toBe('review')
  })

  it('watches its paths again, and takes the loaded data for no change', async () => {
    const { machine } = checkout()
    const storage = memoryStorage()
    const first = open(storage, machine)
    first.fire('next')
    first.tide.set('count', 1)
    first.pause()
    const { tide, snapshot } = open(storage, machine)
    expect(snapshot().context.changes).toBe(1)
    tide.set('count', 2)
    expect(snapshot().context.changes).toBe(2)
  })

  it('starts the listeners of its root again', async () => {
    const inputs = []
    const machine = createMachine({
      context: { room: 'a' },
      invoke: {
        src: fromCallback(({ input }) => void inputs.push(input)),
        input: ({ context }) => context.room,
      },
      on: { move: { actions: assign({ room: 'b' }) } },
    })
    open(await after(machine, 'move'), machine)
    expect(inputs).toEqual(['a', 'a', 'b'])
  })

  it('keeps parallel states and what a history state remembers', async () => {
    const steps = { one: { on: { next: 'two' } }, two: {}, last: { type: 'history' } }
    const machine = createMachine({
      type: 'parallel',
      states: {
        main: {
          initial: 'form',
          states: {
            form: { initial: 'one', states: steps, on: { help: 'help' } },
            help: { on: { back: 'form.last' } },
          },
        },
        side: { initial: 'shut', states: { shut: { on: { help: 'open' } }, open: {} } },
      },
    })
    const { fire } = open(await after(machine, 'next', 'help'), machine)
    expect((await fire('back')).value).toEqual({ main: { form: 'two' }, side: 'open' })
  })

  it('keeps child machines, their timers, and references to them', async () => {
    const lamp = createMachine({
      initial: 'off',
      states: { off: { on: { flip: 'on' } }, on: { after: { 5000: 'off' } } },
    })
    const machine = setup({ actors: { lamp } }).createMachine({
      context: { lamps: [] },
      invoke: { id: 'porch', src: 'lamp', systemId: 'porch' },
      on: {
        add: { actions: assign({ lamps: ({ spawn }) => [spawn('lamp')] }) },
        flip: { actions: sendTo(({ context }) => context.lamps[0], { type: 'flip' }) },
      },
    })
    const storage = await after(machine, 'add', 'flip')
    const { tide, snapshot, clock, errors } = open(storage, machine)
    const [spawned] = snapshot().context.lamps
    expect(spawned.getSnapshot().value).toBe('on')
    clock.increment(5000)
    expect(spawned.getSnapshot().value).toBe('off')
    tide.actor.system.get('porch').send({ type: 'flip' })
    tide.stop()
    expect(open(storage, machine).snapshot().children.porch.getSnapshot().value).toBe('on')
    expect(errors).toEqual([])
  })

  it('keeps the error of a request in its context', async () => {
    const declined = Object.assign(new TypeError('Declined'), {
      status: 402,
      request: { retry() {} },
    })
    const { machine } = checkout({ context: { declined } })
    const { context } = open(await after(machine, 'next'), checkout().machine).snapshot()
    expect(context.declined).toBeInstanceOf(Error)
    expect({ ...context.declined }).toEqual({ name: 'TypeError', message: 'Declined', status: 402 })
  })

  it('is forgotten on reset', async () => {
    const { machine } = checkout()
    const storage = await after(machine, 'next')
    open(storage, machine).tide.reset()
    expect(open(storage, machine).snapshot().value).toBe('cart')
  })

  it('does not keep the state from being saved if its context cannot be', () => {
    const storage = memoryStorage()
    const { tide, fire, errors, pause } = open(storage, checkout({ context: { log() {} } }).machine)
    fire('next')
    for (const count of [1, 2]) {
      tide.set('count', count)
      pause()
    }
    expect([savedIn(storage), errors.length]).toEqual([{ count: 2 }, 1])
    expect(errors[0].error.message).toMatch(/flow "flow".*\["context", "log"\]/)
  })
})

describe('a flow of a later release', () => {
  it('gets the new fields of its context', async () => {
    const { machine } = checkout({ context: { coupon: 'none' } })
    const { snapshot } = open(await after(checkout().machine, 'next'), machine)
    expect(snapshot().context).toMatchObject({ coupon: 'none', items: Map({ tea: 2 }) })
  })

  const request = { id: 'stock', src: fromHandler(() => {}) }
  it.each([
    ['has lost the state', createMachine({ initial: 'cart', states: { cart: {} } })],
    ['starts a request in the state', checkout({ review: { invoke: request } }).machine],
  ])('reports and drops a snapshot if it %s', async (_, machine) => {
    const storage = await after(checkout().machine, 'next')
    const { snapshot, errors, pause, saving } = open(storage, machine)
    expect([snapshot().value, saving.getSnapshot().status]).toEqual(['cart', 'ready'])
    expect(errors).toMatchObject([{ error: { code: 'bad-data' } }])
    pause()
    expect(open(storage, machine).errors).toEqual([])
  })
})

describe('a flow that is not there when the read ends', () => {
  it('resumes when it is loaded, before the event that loads it', async () => {
    const { machine, runs } = checkout()
    const load = vi.fn(async () => ({ default: machine }))
    const storage = await after(machine, 'next')
    const idle = open(storage, load)
    idle.tide.set('count', 1)
    idle.tide.stop()
    expect(load).not.toHaveBeenCalled()

    open(storage, load).fire('pay')
    await tick()
    expect(runs).toHaveLength(1)
  })

  it('does not resume after a reset', async () => {
    const { machine } = checkout()
    const { tide } = open(await after(machine, 'next'), async () => machine)
    tide.reset()
    expect((await tide.load('flow')).getSnapshot().value).toBe('cart')
  })
})

describe('a flow that is in use when the read ends', () => {
  it('resumes if it has only started', async () => {
    const { machine } = checkout()
    const storage = slowStorage(await after(machine, 'next'))
    const { snapshot } = open(storage, machine)
    await storage.drain()
    expect(snapshot().value).toBe('review')
  })

  it('goes on with the payment that the user has begun', async () => {
    const { machine, runs } = checkout()
    const storage = slowStorage(await after(checkout().machine, 'next'))
    const { snapshot, fire } = open(storage, machine)
    fire('next')
    fire('pay')
    await storage.drain()
    expect([snapshot().value, runs[0].context.signal.aborted]).toEqual(['paying', false])
  })

  it('is not restarted by stop and persist in one go', async () => {
    const { machine } = checkout()
    const storage = await after(machine, 'next')
    const { tide, saving } = open(storage, machine)
    const actor = await tide.load('flow')
    saving.stop()
    persist(tide, { key: 'app', storage, flows: ['flow'] })
    expect(await tide.load('flow')).toBe(actor)
  })
})
