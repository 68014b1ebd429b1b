import { flow, fromHandler } from 'tide-machine'
import { describe, expect, it } from 'vitest'
import { assertEvent, assign, createMachine, fromCallback } from 'xstate'
import { manual, tick } from '../support/helpers'
import { open } from './checkout'
import { memoryStorage } from './support'

async function reload(machine, visit) {
  const storage = memoryStorage()
  const app = open(storage, machine)
  await visit((type, data?) => void app.tide.fire(`flow.${type}`, data))
  app.tide.stop()
  return { ...open(storage, machine), text: storage.items.get('app') }
}

describe('a flow that goes back to before its socket', () => {
  function chat() {
    const { handler, runs } = manual()
    const server = { runs }
    const socket = fromCallback(({ sendBack }) => void (server.say = sendBack))
    const machine = createMachine({
      context: { draft: '', hints: { first: true }, isOnline: false, peers: 0 },
      initial: 'offline',
      states: {
        offline: { on: { connect: 'online' } },
        online: {
          entry: assign({ isOnline: true }),
          invoke: { src: socket },
          on: {
            write: { actions: assign({ draft: ({ event }) => event.text, hints: {} }) },
            joined: { actions: assign({ peers: 1 }) },
          },
          initial: 'idle',
          states: {
            idle: { on: { post: { target: 'posting', actions: assign({ draft: '' }) } } },
            posting: { invoke: { src: fromHandler(handler), onDone: 'idle' } },
          },
        },
      },
    })
    return { machine, server }
  }

  it('keeps what fires have changed, and nothing that came with the socket', async () => {
    const { machine, server } = chat()
    const { snapshot } = await reload(machine, (fire) => {
      fire('connect')
      server.say({ type: 'joined' })
      fire('write', { text: 'Hi' })
    })
    expect(snapshot().value).toBe('offline')
    expect(snapshot().context).toEqual({ draft: 'Hi', hints: {}, isOnline: false, peers: 0 })
  })

  it.each([
    ['has its draft while that is being posted', false, 'Hi'],
    ['has no draft once that is posted', true, ''],
  ])('%s', async (_, isAnswered, draft) => {
    const { machine, server } = chat()
    const { snapshot } = await reload(machine, async (fire) => {
      fire('connect')
      fire('write', { text: 'Hi' })
      fire('post')
      if (isAnswered) server.runs[0].resolve()
      await tick()
    })
    expect(snapshot().context.draft).toBe(draft)
  })
})

describe('a socket that starts again', () => {
  function rooms(input) {
    const joined = []
    const src = fromCallback(({ input }) => void joined.push(input))
    const machine = createMachine({
      initial: 'open',
      states: { open: { invoke: { src, input }, on: { move: { target: 'open', reenter: true } } } },
    })
    return { machine, joined }
  }

  it.each([
    ['a field', ({ event }) => event.room ?? 'lobby'],
    [
      'a check',
      ({ event }) =>
        event.type === 'xstate.init' ? 'lobby' : (assertEvent(event, 'move'), event.room),
    ],
  ])('gets the input that it took from its event, by %s', async (_, input) => {
    const { machine, joined } = rooms(input)
    const { errors } = await reload(machine, (fire) => fire('move', { room: 'tea' }))
    expect([joined.at(-1), errors]).toEqual(['tea', []])
  })

  it.each([
    ['whole', ({ event }) => ({ cause: event })],
    ['as a copy', ({ event }) => ({ cause: { ...event } })],
  ])('gets the event that it was given %s', async (_, input) => {
    const { machine, joined } = rooms(input)
    await reload(machine, (fire) => fire('move', { room: 'tea' }))
    expect(joined.at(-1)).toEqual({ cause: { type: 'move', room: 'tea' } })
  })

  it("is asked anew for what it took from the flow's input, which is not saved", async () => {
    const { machine, joined } = rooms(({ event }) => event.input)
    let token = 'secret'
    const root = createMachine({
      context: {},
      invoke: machine.config.states.open.invoke,
      on: { move: { actions: assign({ n: 1 }) } },
    })
    const { text, snapshot } = await reload(flow(root, { input: () => token }), (fire) => {
      fire('move')
      token = 'fresh'
    })
    expect([joined.at(-1), snapshot().context.n]).toEqual(['fresh', 1])
    expect(text).not.toContain('secret')
  })
})
