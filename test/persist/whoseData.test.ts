import { Record } from 'immutable'
import { describe, expect, it, vi } from 'vitest'
import { memoryStorage, savedIn, settleTabs, slowStorage, storageWith } from './support'
import { network, openTab, openTabs, records, storage } from './tabs'

const everything = ({ items }) => [...items.values()].join()

describe('two storages with one key', () => {
  const options = { state: { notes: {} } }

  async function copyOfOne(isWritten) {
    const first = memoryStorage()
    const { tide } = openTab(options, first)
    tide.set('notes.both', 1)
    tide.stop()
    const copy = memoryStorage(Object.fromEntries(first.items))
    const earlier = openTab(options, copy).tide
    if (isWritten) earlier.set('notes.earlier', 1)
    earlier.stop()
    return [first, copy]
  }

  it.each([
    ['empty', () => [memoryStorage(), memoryStorage()]],
    ['empty and slow', () => [slowStorage(), slowStorage()]],
    ['equal', () => [storageWith(options.state), storageWith(options.state)]],
    ['a copy of one another', copyOfOne],
    ['a copy that has been written to', () => copyOfOne(true)],
  ])('never mix if they begin %s', async (name, make) => {
    const storages = await make()
    const slow = storages.filter(({ drain }) => drain)
    const [ann, bob] = storages.map((own) => openTab(options, own))
    const settle = () => settleTabs(network, [ann, bob], slow)
    await settle()
    ann.tide.set('notes.ann', 1)
    if (name.includes('copy')) await settle()
    bob.tide.set('notes.bob', 1)
    await settle()
    ann.tide.set('notes.ann', 2)
    await settle()
    expect([ann.tide.get('notes.bob'), bob.tide.get('notes.ann')]).toEqual([undefined, undefined])
    ann.tide.reset()
    await settle()
    expect([bob.tide.get('notes.bob'), savedIn(storages[1]).notes.bob]).toEqual([1, 1])
    expect(everything(storages[1])).not.toContain('ann')
  })
})

describe('a reset to a given state', () => {
  const Session = Record({ name: '' })
  const first = { cards: { 'ann@mail': 1 }, session: Session({ name: 'Ann' }), look: 'dark' }
  const empty = { cards: {}, session: Session(), look: 'light' }
  const options = { state: first, paths: ['cards', 'look'] }

  it('reaches a tab that a newer version has blocked', async () => {
    const tabs = [openTab(options)]
    await tabs[0].saving.flush()
    tabs.push(openTab({ ...options, version: 2 }))
    await settleTabs(network, tabs)
    tabs[1].tide.reset(empty)
    await settleTabs(network, tabs)
    expect(tabs[0].tide.get()).toEqual(empty)
  })

  it.each([true, false])('is what every tab gets; its message comes first: %s', async (isHeard) => {
    const [a, b] = openTabs(2, options)
    a.tide.reset(empty)
    if (!isHeard) await b.saving.flush()
    await settleTabs(network, [a, b])
    b.tide.set('look', 'dim')
    await settleTabs(network, [a, b])
    for (const { tide } of [a, b]) expect(tide.get()).toEqual({ ...empty, look: 'dim' })
    expect(everything(storage)).not.toMatch(/ann/i)
    expect(openTab(options).tide.get('cards')).toEqual({})
  })

  it.each([true, false])(
    'reaches a tab that began with more; it gets the message: %s',
    async (isHeard) => {
      const [a, b] = [openTab({ ...options, state: empty }), openTab(options)]
      a.tide.reset(empty)
      if (!isHeard) network.inFlight.length = 0
      await b.saving.flush()
      await settleTabs(network, [a, b])
      b.tide.set('look', 'dim')
      await settleTabs(network, [a, b])
      expect([b.tide.get('cards'), savedIn(storage)]).toEqual([{}, { cards: {}, look: 'dim' }])
    },
  )

  it('gives no defaults to the next user', async () => {
    const [a, b] = openTabs(2, options)
    a.tide.reset({ ...empty, cards: { guest: 1 } })
    await settleTabs(network, [a, b])
    a.tide.set('cards', { bob: 1 })
    await settleTabs(network, [a, b])
    expect(b.tide.get('cards')).toEqual({ bob: 1 })
  })
})

it('resets a tab that has saved between the removal of the item and the message', async () => {
  const [a, b] = openTabs(2)
  await a.saving.flush()
  await settleTabs(network, [a, b])
  storage.setItem.mockImplementationOnce(() => {
    throw new Error('full')
  })
  b.tide.set('look.theme', 'secret')
  a.tide.reset()
  b.pause()
  await settleTabs(network, [a, b])
  const themes = [a.tide.get(), b.tide.get(), savedIn(storage, records)].map(
    ({ look }) => look.theme,
  )
  expect(themes).toEqual(['light', 'light', 'light'])
})

describe('an item that is cleared from outside', () => {
  const state = { token: null, theme: 'light' }

  it.each([true, false])('gets only later changes, with sync %s', async (sync) => {
    const { tide, saving } = openTab({ state, sync })
    tide.set('token', 'secret')
    await saving.flush()
    storage.items.clear()
    tide.set('theme', 'dark')
    await saving.flush()
    const expected = { token: null, theme: 'dark' }
    expect([tide.get(), savedIn(storage)]).toEqual([expected, expected])
  })

  it('is not written back to slow storage without sync', async () => {
    const slow = slowStorage(storage)
    const tab = openTab({ state, sync: false }, slow)
    tab.tide.set('token', 'secret')
    await settleTabs(network, [tab], [slow])
    storage.items.clear()
    tab.tide.set('theme', 'dark')
    await settleTabs(network, [tab], [slow])
    expect(savedIn(storage)).toEqual({ token: null, theme: 'dark' })
  })

  it.each([true, false])(
    'is not mistaken for a storage that keeps nothing, with sync %s',
    async (sync) => {
      const standIn = { getItem: async () => null, setItem: async () => {}, removeItem() {} }
      const { tide, saving } = openTab({ state, sync }, standIn)
      for (const path of ['token', 'theme']) {
        tide.set(path, 'set')
        await saving.flush()
      }
      expect(tide.get()).toEqual({ token: 'set', theme: 'set' })
    },
  )

  it('is not written back with a copy of its object', async () => {
    const { tide, saving } = openTab({ state: { user: null } })
    tide.set('user', { token: 'secret', visits: 1 })
    await saving.flush()
    storage.items.clear()
    tide.set('user', { ...tide.get('user'), visits: 2 })
    await saving.flush()
    expect(savedIn(storage)).toEqual({ user: null })
  })

  it.each([
    ['write', (tide) => tide.set('token', 'secret')],
    ['reset', (tide) => tide.reset()],
  ])('gives way to new data, after a %s with a clock that was ahead', async (_, act) => {
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3600e3)
    const a = openTab({ state })
    act(a.tide)
    await a.saving.flush()
    clock.mockRestore()
    storage.items.clear()
    const b = openTab({ state })
    b.tide.set('theme', 'dark')
    await settleTabs(network, [b, a])
    const expected = { token: null, theme: 'dark' }
    expect([a.tide.get(), savedIn(storage)]).toEqual([expected, expected])
  })

  it('does not come back by a message, nor over the data of a tab that opens later', async () => {
    const [a, b] = openTabs(2, { state })
    a.tide.set('token', 'secret')
    a.pause()
    storage.items.clear()
    network.deliverAll()
    expect([b.tide.get('token'), storage.items.size]).toEqual([null, 0])
    const c = openTab({ state })
    c.tide.set('theme', 'dark')
    await settleTabs(network, [c, a, b])
    expect([a.tide.get(), savedIn(storage)]).toEqual([c.tide.get(), { token: null, theme: 'dark' }])
  })
})

it("does not bring back the user of a tab's first state after a reset that it slept through", async () => {
  const signedOut = { users: {}, n: 0 }
  const awake = openTab({ state: signedOut })
  awake.tide.set('n', 1)
  awake.pause()
  const asleep = openTab({ state: { users: { ann: 1 }, n: 0 } })
  awake.tide.reset(signedOut)
  awake.tide.set('n', 2)
  awake.pause()
  network.inFlight.length = 0
  await asleep.saving.flush()
  asleep.tide.set('n', 3)
  await settleTabs(network, [asleep, awake])
  expect([asleep.tide.get(), awake.tide.get()]).toEqual(Array(2).fill({ users: {}, n: 3 }))
})
