import { flow } from 'tide-machine'
import { persist } from 'tide-machine/persist'
import { describe, expect, it, vi } from 'vitest'
import { assign, cancel, createMachine, fromCallback, fromPromise } from 'xstate'
import { raise, sendParent, sendTo, setup } from 'xstate'
import { setUp } from '../support/helpers'
import { after, open } from './checkout'
import { memoryStorage } from './support'

const messages = ({ errors }) => errors.map(({ error }) => error.message)

describe('a flow that ran before persist was called', () => {
  async function persistedAfter(machine, before, then?) {
    const storage = memoryStorage()
    const app = setUp({ actions: { flow: machine } })
    await before(app)
    persist(app.tide, { key: 'app', storage, flows: ['flow'] })
    await then?.(app)
    app.tide.stop()
    expect(app.errors).toEqual([])
    return open(storage, machine)
  }
  const alarm = setup({ delays: { nap: ({ event }) => event.ms } }).createMachine({
    initial: 'awake',
    states: { awake: { on: { nap: 'asleep' } }, asleep: { after: { nap: 'awake' } } },
  })
  const nap = ({ tide }) => tide.fire('flow.nap', { ms: 5000 })

  it('does not repeat a timer that had gone off', async () => {
    const actions = vi.fn()
    const machine = createMachine({ after: { 5000: { actions } } })
    const { clock } = await persistedAfter(machine, ({ clock }) => clock.increment(5000))
    clock.increment(5000)
    expect(actions).toHaveBeenCalledOnce()
  })

  it('is saved, with a delay that it read from an event', async () => {
    const { clock, snapshot } = await persistedAfter(alarm, nap)
    clock.increment(4999)
    expect(snapshot().value).toBe('asleep')
    clock.increment(1)
    expect(snapshot().value).toBe('awake')
  })

  it('has its timers go off on time', async () => {
    const before = async (app) => (await nap(app), app.clock.increment(4000))
    const { snapshot } = await persistedAfter(alarm, before, ({ clock }) => clock.increment(1000))
    expect(snapshot().value).toBe('awake')
  })

  it.each([
    ['alone', {}],
    ['beside a keyed flow', { keyed: flow(alarm, { key: String }) }],
  ])('has its delayed events end with it, %s', (_, others) => {
    const actions = vi.fn()
    const log = createMachine({
      invoke: { systemId: 'log', src: createMachine({ on: { ping: { actions } } }) },
    })
    const ping = sendTo(({ system }) => system.get('log'), { type: 'ping' }, { delay: 5000 })
    const { tide, clock } = setUp({
      actions: { log, flow: createMachine({ on: { go: { actions: ping } } }), ...others },
    })
    tide.fire('flow.go')
    persist(tide, { key: 'app', storage: memoryStorage(), flows: ['flow'] })
    tide.restart('flow')
    clock.increment(5000)
    expect(actions).not.toHaveBeenCalled()
  })
})

describe('an event with a delay', () => {
  const note = { actions: assign({ got: ({ context, event }) => [...context.got, event.text] }) }
  const later = [
    { type: 'note', text: 'Hi' },
    { delay: 5000, id: 'later' },
  ]
  const echo = fromCallback(({ receive, sendBack }) => receive(sendBack))
  const child = createMachine({ on: { go: { actions: sendParent(...later) } } })
  const notes = (actions) =>
    createMachine({
      context: { got: [] },
      invoke: [
        { id: 'echo', src: echo },
        { id: 'child', src: child },
      ],
      on: { go: { actions }, undo: { actions: cancel('later') }, note },
    })

  it.each([
    ['raised', raise(...later)],
    ['sent to a child', sendTo('echo', ...later)],
    ['sent by a child', sendTo('child', { type: 'go' })],
  ])('arrives once if it was %s, however often the page is reloaded', async (_, action) => {
    const storage = await after(notes(action), 'go')
    const seen = [4999, 5000, 5000].map((ms) => {
      const { clock, tide, snapshot, errors } = open(storage, notes(action))
      clock.increment(ms)
      const { got } = snapshot().context
      tide.stop()
      return [...got, ...errors]
    })
    expect(seen).toEqual([[], ['Hi'], ['Hi']])
  })

  it('is not repeated if the child that got it says nothing', async () => {
    const heard = vi.fn()
    const machine = createMachine({
      invoke: { id: 'quiet', src: fromCallback(({ receive }) => receive(heard)) },
      on: { go: { actions: sendTo('quiet', ...later) } },
    })
    const storage = await after(machine, 'go')
    for (let visit = 0; visit < 2; visit++) {
      const { clock, tide } = open(storage, machine)
      clock.increment(5000)
      tide.stop()
    }
    expect(heard).toHaveBeenCalledOnce()
  })

  it('is cancelled by its id, before a reload or after it', async () => {
    const machine = notes(raise(...later))
    const early = open(await after(machine, 'go', 'undo'), machine)
    const late = open(await after(machine, 'go'), machine)
    late.fire('undo')
    for (const { clock, snapshot } of [early, late]) {
      clock.increment(5000)
      expect(snapshot().context.got).toEqual([])
    }
  })

  it('is due again if the flow returns to before the request that it began', async () => {
    const machine = createMachine({
      initial: 'idle',
      invoke: { id: 'child', src: createMachine({}) },
      states: {
        idle: { on: { go: { actions: raise(...later) }, note: { target: 'busy', actions: poke } } },
        busy: { invoke: { src: fromPromise(() => new Promise(() => {})) } },
      },
    })
    function poke({ self }) {
      self.getSnapshot().children.child.send({ type: 'poke' })
    }
    const storage = await after(machine, 'go')
    for (let visit = 0; visit < 2; visit++) {
      const { clock, tide, snapshot } = open(storage, machine)
      clock.increment(5000)
      expect(snapshot().value).toBe('busy')
      tide.stop()
    }
  })

  it('is reported if it cannot be saved, and the others are kept', () => {
    const machine = notes([raise({ type: 'note', run() {} }, { delay: 5000 }), raise(...later)])
    const storage = memoryStorage()
    const first = open(storage, machine)
    first.fire('go')
    first.tide.stop()
    expect(messages(first)).toEqual([expect.stringContaining('"run"')])
    const { clock, snapshot } = open(storage, machine)
    clock.increment(5000)
    expect(snapshot().context.got).toEqual(['Hi'])
  })

  it('is reported as lost if it was for an actor outside the flow', async () => {
    const machine = notes(sendTo(({ self }) => self.options.parent, ...later))
    expect(messages(open(await after(machine, 'go'), machine))).toEqual([
      expect.stringMatching(/"flow" has lost its delayed event "note"/),
    ])
  })
})
