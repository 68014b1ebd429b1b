import fc from 'fast-check'
import { expect, test } from 'vitest'
import { assign, cancel, createActor, createMachine, enqueueActions, forwardTo } from 'xstate'
import { fromTransition, raise, sendTo, setup, SimulatedClock } from 'xstate'
import { propertySettings } from '../support/helpers'
import { open } from './checkout'
import { memoryStorage } from './support'

const count = (field) => assign({ [field]: ({ context }) => context[field] + 1 })

const row = createMachine({
  context: ({ input }) => ({ list: input, pokes: 0 }),
  initial: 'open',
  states: {
    open: {
      on: {
        poke: {
          actions: [count('pokes'), sendTo(({ context }) => context.list, { type: 'poked' })],
        },
        close: 'closed',
      },
    },
    closed: { type: 'final' },
  },
})

const toRow = (type) =>
  enqueueActions(({ context, event, enqueue }) => {
    const target = context.rows[event.n]
    if (target?.getSnapshot().status === 'active') enqueue.sendTo(target, { type })
  })

const machine = setup({
  actors: { row, sum: fromTransition((sum, { n }) => sum + n, 0) },
  delays: { nap: ({ event }) => 1000 * (event.n + 1) },
}).createMachine({
  context: { rows: [], pokes: 0, hints: 0, tips: { first: 'Add a row' } },
  invoke: { id: 'sum', src: 'sum' },
  initial: 'awake',
  states: {
    awake: { after: { 1000: { actions: count('hints') } }, on: { nap: 'asleep' } },
    asleep: { after: { nap: 'awake' } },
  },
  on: {
    add: {
      actions: assign({
        rows: ({ context, spawn, self }) => [...context.rows, spawn('row', { input: self })],
        tips: {},
      }),
    },
    poke: { actions: toRow('poke') },
    close: { actions: toRow('close') },
    poked: { actions: count('pokes') },
    remind: { actions: [cancel('soon'), raise({ type: 'poked' }, { id: 'soon', delay: 500 })] },
    owe: { actions: sendTo('sum', ({ event }) => ({ type: 'sum', n: event.n }), { delay: 500 }) },
    sum: { actions: forwardTo('sum') },
  },
})

function summary({ value, context, children }) {
  const rows = context.rows.map((ref) => ref.getSnapshot())
  return {
    ...context,
    value,
    sum: children.sum.getSnapshot().context,
    rows: rows.map((snapshot) => [snapshot.value, snapshot.context.pokes]),
  }
}

test('a flow that is reloaded at any moments does what one actor of XState does', () => {
  const types = ['add', 'poke', 'close', 'sum', 'nap', 'remind', 'owe', 'wait', 'reload', 'reload']
  const steps = fc.array(fc.tuple(fc.constantFrom(...types), fc.nat(2)), {
    maxLength: 20,
    size: 'max',
  })
  const property = fc.property(steps, (script) => {
    const [storage, clock] = [memoryStorage(), new SimulatedClock()]
    const actor = createActor(machine, { clock }).start()
    let app = open(storage, machine)
    for (const [type, n] of script) {
      if (type === 'reload') {
        app.tide.stop()
        app = open(storage, machine)
      } else if (type === 'wait') {
        // Until no timer is left, since a reload starts one from its full delay.
        for (const one of [clock, clock, app.clock, app.clock]) one.increment(3000)
      } else {
        actor.send({ type, n })
        app.tide.fire(`flow.${type}`, { n }).catch(() => {})
      }
      expect([summary(app.snapshot()), app.errors]).toEqual([summary(actor.getSnapshot()), []])
    }
    app.tide.stop()
  })
  fc.assert(property, propertySettings(40))
})
