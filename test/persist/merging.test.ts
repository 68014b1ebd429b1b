import { List, OrderedMap, OrderedSet, Set as ImmutableSet } from 'immutable'
import { action } from 'tide-machine'
import { createHistory } from 'tide-machine/history'
import { describe, expect, it, vi } from 'vitest'
import { manual, tick } from '../support/helpers'
import { settleTabs, slowStorage } from './support'
import { agreed, network, openTab, openTabs, storage } from './tabs'

describe('additions that tabs make at once', () => {
  it.each([
    ['an array', [], (all, n) => [...all, n]],
    ['a List', List(), (all, n) => all.push(n)],
    ['a Set', ImmutableSet(), (all, n) => all.add(n)],
    ['an OrderedSet', OrderedSet(), (all, n) => all.add(n)],
    ["JavaScript's Set", new Set(), (all, n) => new Set([...all, n])],
    ['an OrderedMap', OrderedMap(), (all, n) => all.set(n, n)],
  ])('to %s all stay: three times 60 are 180', async (_, items, add) => {
    const options = { state: { items } }
    const tabs = openTabs(3, options)
    for (let n = 0; n < 180; n++) {
      tabs[n % 3].tide.set('items', (all) => add(all, n))
      if (n % 7 === 0) tabs[n % 3].pause()
      if (n % 31 === 0) network.deliverAll()
    }
    const all = [...(await agreed(tabs, options, 'items')).values()]
    expect(all.sort((a, b) => a - b)).toEqual([...Array(180).keys()])
  })

  it.each([
    ['twice if both have appended it', (tide) => tide.set('log', (log) => [...log, 'a']), 2],
    ['once if both have set the same list', (tide) => tide.set('log', ['a']), 1],
  ])('hold an equal item %s', async (_, write, length) => {
    const options = { state: { log: [] } }
    const tabs = openTabs(2, options)
    tabs.forEach(({ tide }) => write(tide))
    expect(await agreed(tabs, options, 'log')).toHaveLength(length)
  })

  it('stay in an object that each has spread and set', async () => {
    const options = { state: { byId: { a: 1 } } }
    const tabs = openTabs(2, options)
    tabs.forEach(({ tide }, n) => tide.set('byId', { ...tide.get('byId'), [`k${n}`]: n }))
    expect(await agreed(tabs, options, 'byId')).toEqual({ a: 1, k0: 0, k1: 1 })
  })

  it('stay beside an undo', async () => {
    const options = { state: { byId: OrderedMap({ a: 1, b: 2 }) } }
    const [one, two] = openTabs(2, options)
    const history = createHistory(one.tide)
    one.tide.remove('byId.a')
    await settleTabs(network, [one, two])
    two.tide.set('byId.c', 3)
    history.undo()
    expect(await agreed([one, two], options, 'byId')).toEqual(OrderedMap({ a: 1, b: 2, c: 3 }))
  })

  it('stay, once each, while storage is full and after it', async () => {
    const options = { state: { log: [] } }
    const tabs = openTabs(3, options)
    const write = storage.setItem.getMockImplementation()
    storage.setItem.mockImplementation(() => {
      throw new Error('full')
    })
    for (let round = 0; round < 4; round++) {
      for (const { tide } of tabs) tide.set('log', (log) => [...log, 'x'])
      for (const { pause } of tabs) pause()
      network.deliver()
    }
    await settleTabs(network, tabs)
    storage.setItem.mockImplementation(write)
    await tabs[0].saving.flush()
    tabs.forEach(({ errors }) => (errors.length = 0))
    expect(await agreed(tabs, options, 'log')).toHaveLength(12)
  })
})

it('has an edit follow its row through the sort of another tab', async () => {
  const options = { state: { rows: ['c', 'a', 'b'].map((name) => ({ name, isDone: false })) } }
  const [one, two] = openTabs(2, options)
  one.tide.set('rows', (rows) => rows.toSorted((a, b) => a.name.localeCompare(b.name)))
  two.tide.set('rows.0.isDone', true)
  const rows = await agreed([one, two], options, 'rows')
  expect(rows.map(({ name, isDone }) => name + +isDone)).toEqual(['a0', 'b0', 'c1'])
})

it('does not bring back a user for an edit inside, after another tab has replaced it', async () => {
  const options = { state: { user: { name: 'Ann', token: 'secret' } } }
  const [one, two] = openTabs(2, options)
  one.tide.set('user', null)
  two.tide.set('user.name', 'Anne')
  expect(await agreed([one, two], options, 'user')).toBe(null)
})

it.each([
  ['resolve', 'mine'],
  ['reject', 'theirs'],
])("shows an optimistic write over another tab's, and after %s has %s", async (end, expected) => {
  const { handler, runs } = manual((_, { set }) => set('title', 'mine'))
  const options = {
    state: { title: '' },
    actions: { a: { b: action({ rollback: true }, handler) } },
  }
  const [one, two] = openTabs(2, options)
  one.tide.fire('a.b').catch(() => {})
  two.tide.set('title', 'theirs')
  await settleTabs(network, [one, two])
  expect(one.tide.get('title')).toBe('mine')
  runs[0][end]()
  await tick()
  one.errors.length = 0
  expect(await agreed([one, two], options, 'title')).toBe(expected)
})

describe('the bookkeeping', () => {
  it('stays small however many tabs have written, and a tab that slept repeats nothing', async () => {
    const options = { state: { log: [] } }
    const sleeper = openTab(options)
    sleeper.tide.set('log', (log) => [...log, 'first'])
    sleeper.pause()
    sleeper.tide.set('log', (log) => [...log, 'last'])
    for (let n = 0; n < 60; n++) {
      const { tide } = openTab(options)
      tide.set('n', n)
      tide.stop()
    }
    expect(storage.items.get('app').length).toBeLessThan(600)
    expect(await agreed([sleeper], options, [])).toEqual({ log: ['first', 'last'], n: 59 })
  })

  it('drops the stamps of a clock that was ahead, and a reset still follows them', async () => {
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 400 * 864e5)
    const tabs = openTabs(2)
    tabs[0].tide.set('count', 1)
    tabs[0].pause()
    clock.mockRestore()
    tabs[1].tide.set('look.size', 2)
    await settleTabs(network, tabs)
    expect(JSON.parse(storage.items.get('app')).sync.writes).toHaveLength(1)
    tabs[0].tide.reset()
    expect(await agreed(tabs, {}, 'count')).toBe(0)
  })
})

describe('tabs whose saves cross on slow storage without locks', () => {
  async function openSlow(options) {
    const storages = [0, 1, 2].map(() => slowStorage(storage))
    const tabs = storages.map((own) => openTab(options, own))
    const drain = async () => {
      while (storages.some(({ pending }) => pending.length)) {
        for (const { pending } of storages) await pending[0]?.run()
      }
    }
    await drain()
    return { tabs, storages, drain }
  }

  it('keep each of the equal items that they append', async () => {
    const { tabs, storages, drain } = await openSlow({ state: { log: [] } })
    for (let n = 0; n < 12; n++) {
      for (const { tide } of tabs) tide.set('log', (log) => [...log, n])
      for (const { pause } of tabs) pause()
      await drain()
      if (n % 3 === 0) network.deliverAll()
    }
    await drain()
    await settleTabs(network, tabs, storages)
    const expected = [...Array(12).keys()].flatMap((n) => [n, n, n])
    for (const { tide } of tabs) expect(tide.get('log').toSorted((a, b) => a - b)).toEqual(expected)
  })
})

it('asks for the version where two have parted if it has missed it, and takes back its guess', async () => {
  const options = { state: { rows: [] } }
  let frozen
  const stale = openTab(options, { ...storage, getItem: (key) => frozen ?? storage.getItem(key) })
  const write = ({ tide, pause }, update) => (tide.set('rows', update), pause())
  write(stale, () => [{ id: 'removed' }])
  frozen = storage.items.get('app')
  const closed = openTab(options)
  write(closed, (rows) => [...rows, { id: 'kept' }])
  closed.tide.stop()
  // This tab has both rows, and has never seen the first alone.
  const third = openTab(options)
  network.inFlight.length = 0
  write(stale, () => [])
  frozen = undefined
  network.inFlight.length = 0
  await third.saving.flush()
  expect(third.tide.get('rows')).toHaveLength(2)
  expect(await agreed([stale, third], options, 'rows')).toEqual([{ id: 'kept' }])
})
