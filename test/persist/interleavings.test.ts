import fc from 'fast-check'
import { List, OrderedMap } from 'immutable'
import { serialize } from 'tide-machine/persist'
import { expect, it, vi } from 'vitest'
import { propertySettings } from '../support/helpers'
import {
  fakeNetwork,
  fakePage,
  memoryStorage,
  savedIn,
  settleTabs,
  slowStorage,
  start,
} from './support'

const tab = fc.nat(2)
const failure = new Error('Storage is busy')

/** What the world does between writes: timers, storage operations and messages, in any order. */
const worldStep = fc.oneof(
  { weight: 3, arbitrary: fc.record({ type: fc.constant('pause'), tab }) },
  { weight: 6, arbitrary: fc.record({ type: fc.constant('operate'), tab }) },
  { weight: 3, arbitrary: fc.record({ type: fc.constant('deliver'), index: fc.nat() }) },
  { weight: 1, arbitrary: fc.record({ type: fc.constantFrom('hide', 'show', 'age') }) },
  { weight: 1, arbitrary: fc.record({ type: fc.constantFrom('fail', 'reopen'), tab }) },
)

const stepsWith = (write) =>
  fc.array(fc.oneof({ weight: 2, arbitrary: worldStep }, write), { maxLength: 60, size: 'max' })

/** Plays the steps on three tabs with one slow storage. Returns each tab's state and the stored one. */
async function play(state, steps, write) {
  const [network, page, shared] = [fakeNetwork(), fakePage(), memoryStorage()]
  const storages = [0, 1, 2].map(() => slowStorage(shared))
  const tabs = storages.map((storage) => start(storage, { state }))
  let now = Date.now() + 1000
  vi.spyOn(Date, 'now').mockImplementation(() => now)
  for (const storage of storages) await storage.drain()

  /** A failed save is not tried again by itself. */
  function saveFor(index) {
    tabs[index].saving.flush()
    return storages[index].drain()
  }
  async function settle() {
    await settleTabs(network, tabs, storages)
    for (const index of tabs.keys()) await saveFor(index)
    await settleTabs(network, tabs, storages)
  }

  for (const [number, step] of steps.entries()) {
    if (step.type === 'pause') tabs[step.tab].pause()
    else if (step.type === 'operate') await storages[step.tab].pending[0]?.run()
    else if (step.type === 'fail') await storages[step.tab].pending[0]?.fail(failure)
    else if (step.type === 'reopen') {
      // The third tab stays: a crossed save is repaired only by a tab that is open.
      const index = step.tab % 2
      await saveFor(index)
      tabs[index].tide.stop()
      await storages[index].drain()
      tabs[index] = start(storages[index], { state })
      await storages[index].drain()
    } else if (step.type === 'deliver') {
      if (network.inFlight.length) network.deliver(step.index % network.inFlight.length)
    } else if (step.type === 'age') {
      await settle()
      now += 120_000
    } else if (step.type in page) page[step.type]()
    else write(tabs[step.tab].tide, step, number + 1)
  }
  await settle()
  expect(tabs.flatMap(({ errors }) => errors).filter(({ error }) => error !== failure)).toEqual([])
  const states = tabs.map(({ tide }) => tide.get())
  tabs.forEach(({ tide }) => tide.stop())
  return shared.items.size ? [...states, savedIn(shared)] : states
}

it('ends everywhere with the last write to each path', async () => {
  const paths = [
    'count',
    'look.a',
    'look.b',
    'list.0',
    'list.1',
    'map.a',
    'map.b',
    'new.a.x',
    'new.a.y',
  ]
  const write = fc.record({
    type: fc.constantFrom('set', 'update'),
    tab,
    path: fc.constantFrom(...paths),
  })
  const property = fc.asyncProperty(stepsWith(write), async (steps) => {
    const last = {}
    const state = { count: 0, look: {}, list: List([0, 0]), map: OrderedMap() }
    const states = await play(state, steps, (tide, { type, path }, value) => {
      tide.set(path, type === 'set' ? value : () => value)
      last[path] = value
    })
    for (const tree of states) {
      const { tide } = start(memoryStorage(), { state: tree, sync: false })
      expect(Object.fromEntries(Object.keys(last).map((path) => [path, tide.get(path)]))).toEqual(
        last,
      )
    }
  })
  await fc.assert(property, propertySettings(60))
})

it('ends with one state after any writes, removals, moves and resets', async () => {
  const key = fc.constantFrom('a', 'b', 0, 1)
  const write = fc.record({
    type: fc.constantFrom(
      'set',
      'set',
      'set',
      'set',
      'remove',
      'remove',
      'reverse',
      'push',
      'reset',
    ),
    tab,
    path: fc
      .tuple(fc.constantFrom('look', 'list', 'map'), fc.array(key, { maxLength: 2 }))
      .map((p) => p.flat()),
    shape: fc.constantFrom(
      (n) => n,
      (n) => ({ a: n }),
      (n) => [n, { a: n }],
      (n) => OrderedMap({ b: n, a: n }),
    ),
  })
  const property = fc.asyncProperty(stepsWith(write), async (steps) => {
    const state = { look: {}, list: List([{ a: 0 }, 0]), map: OrderedMap({ a: [0] }) }
    const states = await play(state, steps, (tide, { type, path, shape }, value) => {
      try {
        if (type === 'set') tide.set(path, shape(value))
        // A key of the root would come back from the defaults in a tab that reopens.
        else if (type === 'remove') tide.remove(path.length > 1 ? path : [...path, 'a'])
        else if (type === 'reset') tide.reset()
        else if (type === 'push')
          tide.set(path, (old) => (List.isList(old) ? old.push(value) : old))
        else tide.set(path, (old) => old?.toReversed?.() ?? old?.reverse?.() ?? old)
      } catch (error) {
        if (error.code !== 'bad-path') throw error
      }
    })
    const texts = states.map((tree) => JSON.stringify(tree))
    expect(texts).toEqual(texts.map(() => texts[0]))
  })
  await fc.assert(property, propertySettings(60))
})

it('keeps nothing from before a reset', async () => {
  const write = fc.record({ type: fc.constant('set'), tab, key: fc.nat(3) })
  const property = fc.asyncProperty(
    stepsWith(write),
    tab,
    stepsWith(write),
    async (before, who, after) => {
      const steps = [...before, { type: 'reset', tab: who }, ...after]
      const states = await play({ notes: {} }, steps, (tide, { type, key }, number) => {
        if (type === 'reset') tide.reset()
        else tide.set(['notes', key], number <= before.length ? 'secret' : number)
      })
      for (const tree of states) expect(serialize(tree)).not.toContain('secret')
    },
  )
  await fc.assert(property, propertySettings(60))
})
