import { createInspector } from '@statelyai/sdk/inspect'
import { action, flow, fromHandler, fromPath } from 'tide-machine'
import { toStately } from 'tide-machine/inspect'
import { expect, onTestFinished, test } from 'vitest'
import { createMachine, raise, setup } from 'xstate'
import { manual, rejection, setUp } from '../support/helpers'

/** Stately's newer client. Given a transport, it opens neither a socket nor a browser. */
function createClient() {
  const wire = []
  const transport = {
    ready: true,
    send: (message) => wire.push(JSON.parse(JSON.stringify(message))),
    onReady: (handler) => (handler(), () => {}),
    onMessage: () => () => {},
    destroy() {},
  }
  const inspector = createInspector({ transport, serializeSnapshot: (snapshot) => snapshot })
  const of = (type, name) =>
    wire.filter(
      (it) =>
        it.type === `@statelyai.system.${type}` &&
        inspector.actors.get(it.sessionId).actorId === name,
    )
  return { inspector, wire, of }
}

function inspected(tideOptions, options?) {
  const client = createClient()
  const store = setUp({ ...tideOptions, inspect: toStately(client.inspector, options) })
  onTestFinished(() => expect(store.errors.filter(({ action }) => !action)).toEqual([]))
  return { ...client, ...store }
}

const order = (charge) =>
  setup({ actions: { note() {} }, actors: { charge: fromHandler(charge) } }).createMachine({
    id: 'order',
    initial: 'open',
    states: {
      open: { on: { pay: { target: 'checking', actions: { type: 'note', params: { sum: 5 } } } } },
      checking: { always: 'paying' },
      paying: { invoke: { src: 'charge', onDone: 'paid' }, on: { back: 'open' } },
      paid: { type: 'final' },
    },
    output: { receipt: 7 },
  })

const path = ({ transitions }) =>
  transitions.map(({ sourceStateId, targetStateIds }) => `${sourceStateId} > ${targetStateIds}`)

test('each step has its transitions and its actions, and the end has the output', async () => {
  const { tide, of } = inspected({ actions: { order: order(async () => {}) } })
  await tide.fire('order.pay')
  const [, paying, paid] = of('actorSnapshot', 'order')
  expect(path(paying)).toEqual(['order.open > order.checking', 'order.checking > order.paying'])
  expect(paying.actions[0]).toEqual({ type: 'note', params: { sum: 5 } })
  expect(paying).toMatchObject({ event: { type: 'pay' }, sourceSessionId: tide.actor.sessionId })
  expect(path(paid)).toEqual(['order.paying > order.paid'])
  expect(of('actorEvent', 'store').at(-2).event).toEqual({
    type: 'order done',
    output: { receipt: 7 },
  })
  expect(of('actorStopped', 'order')).toHaveLength(1)
})

test('a step keeps its transitions though its service ends in the middle of it', () => {
  const { tide, of } = inspected({ actions: { order: order(manual().handler) } })
  tide.fire('order.pay')
  tide.fire('order.back')
  expect(path(of('actorSnapshot', 'order').at(-1))).toEqual(['order.paying > order.open'])
})

test('calls that have ended and a machine that has crashed are shown as stopped', async () => {
  const jobs = { run() {}, fail: () => JSON.parse('{'), wait: action({}, manual().handler) }
  const bad = createMachine({ on: { go: { actions: jobs.fail } } })
  const { tide, inspector } = inspected({ actions: { jobs, bad } })
  await tide.fire('jobs.run')
  await rejection(tide.fire('jobs.fail'))
  tide.fire('jobs.wait')
  tide.cancel('jobs.wait')
  await rejection(tide.fire('bad.go'))
  const running = [...inspector.actors.values()].filter(({ stopped }) => !stopped)
  expect(running.map(({ actorId }) => actorId)).toEqual(['store', 'jobs'])
})

test('no step, params or output gives away a hidden value', async () => {
  const login = flow((tide) =>
    setup({ actions: { note() {} } }).createMachine({
      context: { seen: 0 },
      invoke: { src: fromPath('session', 'changed') },
      initial: 'in',
      states: { in: { on: { leave: 'out' } }, out: { type: 'final' } },
      on: {
        changed: {
          actions: [
            { type: 'note', params: ({ event }) => event },
            { type: 'note', params: () => ({ user: 'ada', key: tide.get('session.keys.main') }) },
            raise(({ event }) => ({ ...event, type: 'again' })),
          ],
        },
      },
      output: () => tide.get('session'),
    }),
  )
  const session = (main) => ({ user: 'ada', keys: { main } })
  const { tide, wire, of } = inspected(
    { state: { session: session('secret1') }, actions: { login } },
    { hide: ['session.keys'] },
  )
  tide.set('session', session('secret2'))
  const { actions } = of('actorSnapshot', 'login').at(-1)
  expect(actions[1].params).toEqual({ user: 'ada', key: '[hidden]' })
  await tide.fire('login.leave')
  expect(of('actorEvent', 'store').at(-2).event.output).toEqual({ user: 'ada', keys: '[hidden]' })
  expect(JSON.stringify(wire)).not.toContain('secret')
})

test('the same client can leave and be connected again', async () => {
  const { tide, errors } = setUp({ actions: { order: order(async () => {}) } })
  const { inspector, of } = createClient()
  const first = tide.actor.system.inspect(toStately(inspector))
  tide.set('n', 1)
  first.unsubscribe()
  tide.actor.system.inspect(toStately(inspector))
  await tide.fire('order.pay')
  expect(of('actorSnapshot', 'order').at(-1).snapshot.value).toBe('paid')
  expect(errors).toEqual([])
})
