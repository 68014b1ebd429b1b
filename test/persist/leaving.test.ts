import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { propertySettings } from '../support/helpers'
import { fakeNetwork, fakePage, memoryStorage, savedIn, slowStorage } from './support'
import { start, startSlow, storageWith } from './support'

const state = { count: 0 }

it("puts back a later version that a leaving tab's first save has overwritten", async () => {
  const page = fakePage()
  const { tide, storage, pause } = await startSlow({ state })
  const later = storageWith({ count: 9 }, { version: 2 }).items.get('app')
  storage.items.set('app', later)
  tide.set('count', 1)
  pause()
  page.leave()
  await storage.drain()
  expect(storage.items.get('app')).toBe(later)
})

it('keeps the changes of tabs whose last saves cross as they leave together', async () => {
  fakeNetwork()
  const page = fakePage()
  const shared = storageWith({ a: 0, b: 0, c: 0 })
  const storages = [1, 2, 3].map(() => slowStorage(shared))
  const tabs = storages.map((storage) => start(storage))
  for (const storage of storages) await storage.drain()
  tabs.forEach(({ tide }, at) => tide.set('abc'[at], 1))
  page.leave()
  for (const { tide } of tabs) tide.stop()
  while (storages.some(({ pending }) => pending.length)) {
    for (const { pending } of storages) await pending[0]?.run()
  }
  const next = slowStorage(shared)
  const { tide } = start(next)
  await next.drain()
  expect([tide.get(), [...shared.items.keys()]]).toEqual([{ a: 1, b: 1, c: 1 }, ['app']])
})

it('keeps the changes of two leaving tabs that began with the same key for their notes', async () => {
  const network = fakeNetwork()
  const page = fakePage()
  const shared = storageWith({ a: 0, b: 0 })
  const all = Array.from({ length: 9 }, () => slowStorage(shared))
  // There are eight keys, and the tabs of one process take them in turn.
  const [first, ...others] = all.map((storage) => start(storage))
  const last = others.pop()
  const drain = async () => {
    for (const storage of all) await storage.drain()
  }
  await drain()
  others.forEach(({ tide }) => tide.stop())
  first.tide.set('a', 1)
  first.pause()
  await drain()
  network.deliverAll()
  await drain()

  first.tide.set('a', 2)
  last.tide.set('b', 2)
  page.leave()
  // The pages go before any read has ended.
  for (const { pending } of all) {
    for (const write of pending.filter(({ name }) => name === 'setItem')) await write.run()
  }
  const next = slowStorage(shared)
  const { tide } = start(next)
  await next.drain()
  expect(tide.get()).toEqual({ a: 2, b: 2 })
})

it('keeps the changes of leaving tabs of which none has saved before', async () => {
  const network = fakeNetwork()
  const page = fakePage()
  const shared = storageWith({ log: [] })
  const [storages, tabs] = [[], []]
  for (let n = 0; n < 4; n++) {
    // Each of these would begin with the same key, as the tabs of one process take the eight in turn.
    for (let skip = 0; skip < 7; skip++) start(memoryStorage(), { key: 'other' }).tide.stop()
    storages.push(slowStorage(shared))
    tabs.push(start(storages[n]))
    await storages[n].drain()
    network.deliverAll()
  }
  tabs.forEach(({ tide }, n) => tide.set('log', (log) => [...log, n]))
  page.leave()
  for (const { pending } of storages) await pending.find(({ name }) => name === 'setItem').run()
  const next = slowStorage(shared)
  const { tide } = start(next)
  await next.drain()
  expect(tide.get('log').toSorted()).toEqual([0, 1, 2, 3])
})

describe('tabs that leave with stale views of localStorage', () => {
  /** Each tab reads the item as it was at the start, until it writes it. */
  function openTwo() {
    const network = fakeNetwork()
    const shared = storageWith({ log: ['old'], token: 'secret' })
    const view = { ...shared }
    vi.stubGlobal('localStorage', view)
    const tabs = [0, 1].map(() => {
      const page = fakePage()
      let seen = shared.items.get('app')
      function act(run) {
        view.getItem = (key) => (key === 'app' ? seen : shared.getItem(key))
        view.setItem = (key, text) => shared.setItem(key, key === 'app' ? (seen = text) : text)
        run()
        Object.assign(view, shared)
      }
      return { ...start(undefined), page, act }
    })
    network.deliverAll()
    return { tabs, shared, network }
  }

  const append = ({ tide }, item) => tide.set('log', (log) => [...log, item])

  it.each([true, false])('lose nothing; the first has flushed before: %s', (hasFlushed) => {
    const { tabs, shared } = openTwo()
    tabs.forEach((tab, n) => {
      tab.act(() => {
        append(tab, n)
        if (hasFlushed) tab.pause()
        tab.page.leave()
      })
    })
    expect(savedIn(shared).log).toEqual(['old', 1])
    expect(start(undefined).tide.get('log').toSorted()).toEqual([0, 1, 'old'])
    expect([savedIn(shared).log.length, [...shared.items.keys()]]).toEqual([3, ['app']])
  })

  it('leave no copy that outlasts a reset', () => {
    const { tabs, shared } = openTwo()
    append(tabs[0], 0)
    tabs[0].page.leave()
    expect(shared.items.size).toBe(2)
    tabs[1].tide.reset()
    expect([...shared.items.values()].join()).not.toContain('secret')
  })

  it('leave no copy of an item that was cleared', () => {
    const { tabs, shared } = openTwo()
    append(tabs[0], 0)
    tabs[0].pause()
    shared.items.clear()
    tabs[0].page.leave()
    expect(shared.items.size).toBe(0)
  })
})

it.each(['before', 'after'])('keeps crossed saves of tabs that stop %s them', async (when) => {
  const network = fakeNetwork()
  const shared = storageWith({ list: ['x'] })
  const storages = [1, 2].map(() => slowStorage(shared))
  const tabs = storages.map((storage) => start(storage, { sync: true }))
  async function inStep() {
    while (storages.some(({ pending }) => pending.length)) {
      for (const { pending } of storages) await pending[0]?.run()
    }
  }
  await inStep()
  network.deliverAll()
  tabs.forEach(({ tide }, at) => tide.set('list', (list) => [...list, 'ab'[at]]))
  if (when === 'after') {
    for (const { saving } of tabs) saving.flush()
    await inStep()
  }
  for (const { tide } of tabs) tide.stop()
  await inStep()
  expect(start(shared, { sync: true }).tide.get('list').toSorted()).toEqual(['a', 'b', 'x'])
})

it('removes the backups with a reset that the page does not outlive', async () => {
  const page = fakePage()
  const storage = slowStorage(memoryStorage({ app: '{"cut short' }))
  const { tide } = start(storage, { state, sync: true })
  await storage.drain()
  expect(storage.items.has('app.backup')).toBe(true)
  tide.reset()
  page.leave()
  for (const write of storage.pending.filter(({ name }) => name !== 'getItem')) await write.run()
  expect([...storage.items.keys()]).toEqual(['app'])
})

it('gives eight tabs a key each, in whatever order their greetings arrive', async () => {
  await fc.assert(
    fc.asyncProperty(fc.infiniteStream(fc.nat(99)), async (picks) => {
      const [network, page, shared] = [fakeNetwork(), fakePage(), storageWith({ list: [] })]
      const tabs = []
      while (tabs.length < 8) {
        // The tabs of one process take the keys in turn, which these use up.
        for (let left = picks.next().value % 8; left > 0; left--) start(memoryStorage()).tide.stop()
        const storage = slowStorage(shared)
        tabs.push({ ...start(storage), storage })
        await storage.drain()
        while (network.inFlight.length)
          network.deliver(picks.next().value % network.inFlight.length)
      }
      for (const { tide } of tabs) tide.set('list', [1])
      page.leave()
      for (const { storage } of tabs)
        await storage.pending.find(({ name }) => name === 'setItem').run()
      for (const { tide } of tabs) tide.stop()
      expect(shared.items.size).toBe(9)
    }),
    propertySettings(15),
  )
})
