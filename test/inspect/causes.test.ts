import { action, flow, fromHandler, fromPath } from 'tide-machine'
import { connectReduxDevtools } from 'tide-machine/inspect'
import { expect, test } from 'vitest'
import { createMachine, enqueueActions, raise, sendTo, setup } from 'xstate'
import { manual, rejection, setUp, tick } from '../support/helpers'
import { inspected, payload } from './client'
import { installExtension } from './extension'
import { logged } from './log'

const shop = flow((tide) => {
  const write = (path) => () => tide.set(path, (count = 0) => count + 1)
  const till = createMachine({ on: { ring: { actions: write('rung') } } })
  return setup({ actors: { till, charge: fromHandler(async () => {}) } }).createMachine({
    entry: write('opened'),
    invoke: [{ src: 'till', id: 'till' }, { src: fromPath('cart', 'cartChanged') }],
    initial: 'idle',
    states: {
      idle: { on: { pay: { target: 'paying', actions: write('tried') } } },
      paying: { invoke: { src: 'charge', onDone: { target: 'paid', actions: write('paid') } } },
      paid: { after: { 500: { target: 'idle', actions: [write('thanked'), write('left')] } } },
    },
    on: {
      cartChanged: { actions: write('repriced') },
      add: { actions: write('cart') },
      ring: { actions: sendTo('till', { type: 'ring' }) },
      twice: { actions: [raise({ type: 'note' }), () => void tide.fire('shop.note')] },
      note: { actions: enqueueActions(write('noted')) },
      crash: { actions: [write('broken'), () => JSON.parse('{')] },
    },
  })
})

function monitored() {
  const monitor = installExtension()
  const store = setUp({ actions: { shop } })
  connectReduxDevtools(store.tide)
  const take = () => monitor.log.splice(1).map(({ type, path }) => `${type}: ${path}`)
  return { ...store, take }
}

test("a machine's writes are the fire's, also those for the outcome of its service", async () => {
  const { tide, take } = monitored()
  await tide.fire('shop.pay')
  expect(take()).toEqual(['shop.pay: tried', 'shop.pay: paid'])
})

test('an event that no fire sent gives its own name to the writes', async () => {
  const { tide, clock, take } = monitored()
  ;(await tide.load('shop')).send({ type: 'pay' })
  await tide.settled()
  clock.increment(500)
  tide.restart('shop')
  expect(take()).toEqual([
    'shop.pay: tried',
    'shop (charge done): paid',
    'shop (after 500): thanked',
    'shop (after 500): left',
    'shop (start): opened',
  ])
})

test('a child machine writes for the fire that its parent passed on', async () => {
  const { tide, take } = monitored()
  await tide.fire('shop.ring')
  expect(take()).toEqual(['shop.ring: rung'])
})

test('an event that waited in the mailbox has its own writes', async () => {
  const { tide, take } = monitored()
  await tide.fire('shop.twice')
  await tide.fire('shop.add')
  expect(take()).toEqual([
    'shop.twice: noted',
    'shop.note: noted',
    'shop.add: cart',
    'shop.cartChanged: repriced',
  ])
})

test("what a subscriber writes in answer, or anyone after a crash, is not the machine's", async () => {
  const { tide, take } = monitored()
  tide.subscribe('broken', () => tide.set('seen', true))
  const crashed = rejection(tide.fire('shop.crash'))
  tide.set('later', true)
  await crashed
  expect(take()).toEqual(['shop.crash: broken', 'set seen: seen', 'set later: later'])
})

test("the console logs them in the fire's group, or in one for the event", async () => {
  const { tide, clock, groups, stop } = logged({ actions: { shop } })
  await tide.fire('shop.pay')
  clock.increment(500)
  const added = (...paths) => paths.map((path) => ['added', path, 1])
  expect(groups.map(({ title }) => title.split(' in ')[0])).toEqual([
    'shop.charge succeeded',
    'shop.pay succeeded',
    'shop (after 500)',
  ])
  expect(groups[1].lines.slice(0, 2)).toEqual(added('tried', 'paid'))
  expect(groups[2].lines).toEqual(added('thanked', 'left'))

  stop()
  tide.set('cart', 1)
  await tick()
  expect(groups).toHaveLength(3)
})

test('Stately is shown them coming from the machine', async () => {
  const { tide, clock, take, arrows } = inspected({ actions: { shop } })
  await tide.fire('shop.pay')
  clock.increment(500)
  const events = await take()
  expect(arrows(events).filter((arrow) => arrow.includes(': set '))).toEqual(
    ['opened', 'tried', 'paid', 'thanked', 'left'].map((path) => `shop > store: set ${path}`),
  )
  expect(payload(events, 'set paid').action).toBe('shop.pay')
  expect(payload(events, 'set left').action).toBe('shop (after 500)')
})

test("a fire has the writes for its service's outcome also when that has a policy, and fails", async () => {
  const { handler, runs } = manual()
  const save = flow((tide) =>
    createMachine({
      initial: 'idle',
      states: {
        idle: { on: { go: 'busy' } },
        busy: {
          invoke: {
            src: fromHandler(action({ timeout: 100 }, handler)),
            onError: { target: 'idle', actions: () => tide.set('failed', true) },
          },
          on: { progress: { actions: () => tide.set('sent', 1) } },
        },
      },
    }),
  )
  const monitor = installExtension()
  const { tide, clock } = setUp({ actions: { save } })
  connectReduxDevtools(tide)
  const saving = tide.fire('save.go')
  runs[0].context.sendBack({ type: 'progress' })
  clock.increment(100)
  await saving
  expect(monitor.log.slice(1).map(({ type }) => type)).toEqual(['save.progress', 'save.go'])
})
