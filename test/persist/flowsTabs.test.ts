import { flow, fromHandler } from 'tide-machine'
import { beforeEach, describe, expect, it } from 'vitest'
import { assign, createMachine } from 'xstate'
import { manual, tick } from '../support/helpers'
import { counter } from './checkout'
import { fakeNetwork, memoryStorage, settleTabs, start } from './support'

let network, storage
beforeEach(() => {
  network = fakeNetwork()
  storage = memoryStorage()
})

/** A tab that has the machine both as a flow and as a keyed one. */
function openTab(machine, sync = true) {
  const actions = { one: machine, many: flow(machine, { key: (id) => id }) }
  const tab = start(storage, { state: { theme: '' }, actions, flows: ['one', 'many'], sync })
  const read = (key?) =>
    tab.tide.load(key ? 'many' : 'one', key).then(
      (actor) => actor.getSnapshot(),
      () => undefined,
    )
  const fire = (type, key?) => tab.tide.fire(`${key ? 'many' : 'one'}.${type}`, {}, { key })
  return { ...tab, read, fire }
}

describe('an item that is cleared from outside', () => {
  const wallet = createMachine({
    context: { card: '', n: 0 },
    on: { ...counter.config.on, card: { actions: assign({ card: 'SECRET' }) } },
  })

  async function withCards(sync?) {
    const tab = openTab(wallet, sync)
    await tab.tide.spawn('many', 'old')
    await Promise.all([tab.fire('card'), tab.fire('card', 'old')])
    tab.pause()
    return tab
  }

  it.each([true, false])('takes its flows and instances with it, with sync %s', async (sync) => {
    const { tide, fire, read, pause, errors } = await withCards(sync)
    storage.items.clear()
    await tide.spawn('many', 'new')
    pause()
    expect([(await read()).context.card, await read('old')]).toEqual(['', undefined])
    await fire('up')
    pause()
    const next = openTab(wallet)
    expect([(await next.read()).context, errors]).toEqual([{ card: '', n: 1 }, []])
    expect([await next.read('old'), (await next.read('new')).status]).toEqual([undefined, 'active'])
  })

  it('leaves a flow alone that was not in it', async () => {
    const { tide, fire, read, pause } = openTab(wallet)
    tide.set('theme', 'dark')
    pause()
    storage.items.clear()
    await fire('up')
    pause()
    expect([tide.get('theme'), (await read()).context.n]).toEqual(['', 1])
  })

  it.each([
    ['is idle', () => {}],
    ['moves them before it hears of that', ({ fire }) => [fire('up'), fire('up', 'old')]],
  ])('takes them from a tab that %s, when another has begun anew', async (_, act) => {
    const a = await withCards()
    storage.items.clear()
    const b = openTab(wallet)
    await b.tide.spawn('many', 'old')
    await Promise.all([b.fire('up'), b.fire('up', 'old')])
    b.pause()
    act(a)
    await settleTabs(network, [a, b])
    expect([(await a.read()).context.card, await a.read('old')]).toEqual(['', undefined])
    const { read } = openTab(wallet)
    for (const key of [undefined, 'old']) {
      expect((await read(key)).context).toEqual({ card: '', n: 1 })
    }
  })

  it('is not one that another tab has cleared and saved again', async () => {
    const [a, b] = [await withCards(), openTab(wallet)]
    await settleTabs(network, [a, b])
    await b.saving.clear()
    b.tide.set('theme', 'dark')
    b.pause()
    await settleTabs(network, [a, b])
    expect([a.tide.get('theme'), (await a.read()).context.card]).toEqual(['dark', 'SECRET'])
  })
})

describe('a flow that is idle in another tab', () => {
  const waiting = (after) =>
    createMachine({
      context: () => ({ key: Math.random() }),
      initial: 'start',
      states: {
        start: { after: { 5000: after }, on: { next: 'review', pay: 'paying' } },
        polling: { invoke: { src: fromHandler(async () => {}), onDone: 'start' } },
        paying: { invoke: { src: fromHandler(manual().handler) } },
        review: {},
      },
    })

  it.each([
    ['enters its state again', { target: 'start', reenter: true }],
    ['polls', 'polling'],
  ])('takes back no progress with a timer that %s', async (_, after) => {
    const machine = waiting(after)
    const a = openTab(machine)
    await a.tide.spawn('many', 'x')
    a.pause()
    const idle = openTab(machine)
    await Promise.all([a.fire('next'), a.fire('next', 'x')])
    await settleTabs(network, [a, idle])
    idle.clock.increment(5000)
    await tick()
    await settleTabs(network, [a, idle])
    const { read } = openTab(machine)
    expect([(await read()).value, (await read('x')).value]).toEqual(['review', 'review'])
  })

  it('is saved with its key when a timer begins a request, if nothing else is saved', async () => {
    const machine = waiting('paying')
    const { clock, pause, read } = openTab(machine)
    clock.increment(5000)
    pause()
    expect((await openTab(machine).read()).context).toEqual((await read()).context)
  })

  it('is saved with its own key when the user begins a request there', async () => {
    const machine = waiting({})
    const [a, b] = [openTab(machine), openTab(machine)]
    await a.fire('next')
    await settleTabs(network, [a, b])
    b.fire('pay')
    await settleTabs(network, [a, b])
    expect((await openTab(machine).read()).context).toEqual((await b.read()).context)
  })
})
