import { Record } from 'immutable'
import { describe, expect, it } from 'vitest'
import { tick } from '../support/helpers'
import { fakePage, memoryStorage, savedIn, settleTabs, slowStorage, storageWith } from './support'
import { network, openTab, openTabs, records, storage } from './tabs'

const everything = ({ items }) => [...items.values()].join()

describe('two storages with one key', () => {
  const options = { state: { notes: {} } }

  async function copyOfOne() {
    const first = memoryStorage()
    const { tide } = openTab(options, first)
    tide.set('notes.both', 1)
    tide.stop()
    return [first, memoryStorage(Object.fromEntries(first.items))]
  }

  it.each([
    ['empty', () => [memoryStorage(), memoryStorage()]],
    ['empty and slow', () => [slowStorage(), slowStorage()]],
    ['equal', () => [storageWith(options.state), storageWith(options.state)]],
    ['a copy of one another', copyOfOne],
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

describe('a tab that leaves before slow storage can be read', () => {
  const state = { log: [] }
  const append = ({ tide }, item) => tide.set('log', (log) => [...log, item])

  async function leaveBehind() {
    const page = fakePage()
    const slow = slowStorage(storage)
    const leaving = openTab({ state }, slow)
    await slow.drain()
    append(leaving, 'first')
    await settleTabs(network, [leaving], [slow])
    const other = openTab({ state })
    append(other, 'flushed')
    other.tide.stop()
    append(leaving, 'last')
    page.leave()
    await slow.pending[0].run()
    network.inFlight.length = 0
  }

  async function reopen(options) {
    const slow = slowStorage(storage)
    const tab = openTab({ state, ...options }, slow)
    await slow.drain()
    return tab.tide.get('log')
  }

  it('overwrites nothing, and the next reader takes its changes in once', async () => {
    await leaveBehind()
    expect(savedIn(storage).log).toEqual(['first', 'flushed'])
    for (let n = 0; n < 2; n++) expect(await reopen()).toEqual(['first', 'flushed', 'last'])
    expect([...storage.items.keys()]).toEqual(['app'])
  })

  it('has its changes migrated by a later release', async () => {
    await leaveBehind()
    const shout = async (data) => data.update('log', (log) => log.map((one) => one.toUpperCase()))
    expect(await reopen({ version: 2, migrations: { 2: shout } })).toEqual([
      'FIRST',
      'FLUSHED',
      'LAST',
    ])
  })

  it('does not bring back an item that was removed since', async () => {
    await leaveBehind()
    storage.items.delete('app')
    expect([await reopen(), storage.items.size]).toEqual([[], 0])
  })
})

describe('a tab whose view of storage is stale', () => {
  it.each([
    [1, 'small', 1],
    [1, 'big', 50_000],
    [2, 'small', 1],
    [2, 'big', 50_000],
  ])('repairs what a closed tab of version %i had saved in a %s item', async (version, _, size) => {
    const state = { mine: 0, theirs: 0, filler: 'x'.repeat(size) }
    let frozen
    const view = { ...storage, getItem: (key) => frozen ?? storage.getItem(key) }
    const stale = openTab({ state }, view)
    await stale.saving.flush()
    frozen = storage.items.get('app')
    const other = openTab({ state, version })
    other.tide.set('theirs', 1)
    other.pause()
    other.tide.stop()
    stale.tide.set('mine', 1)
    stale.pause()
    frozen = undefined
    await settleTabs(network, [stale])
    expect(savedIn(storage)).toMatchObject({ mine: version === 1 ? 1 : 0, theirs: 1 })
    expect(stale.saving.getSnapshot().status).toBe(version === 1 ? 'ready' : 'blocked')
  })

  it('looks again after a message that has overtaken its save', async () => {
    let frozen
    const view = { ...storage, getItem: (key) => frozen ?? storage.getItem(key) }
    const options = { state: { name: 'Ann', draft: 'Dear Bob' }, paths: ['name'] }
    const other = openTab(options)
    await other.saving.flush()
    const stale = openTab(options, view)
    frozen = storage.items.get('app')
    other.tide.reset({ name: '', draft: '' })
    network.deliverAll()
    frozen = undefined
    stale.pause()
    expect(stale.tide.get()).toEqual({ name: '', draft: '' })
  })

  it('and that writes format 1 has its write merged with what it overwrote', async () => {
    const sync = { start: 5, reset: 0, horizon: 0, writes: [] }
    const former = (data) =>
      JSON.stringify({ ...JSON.parse(storageWith(data).items.get('app')), sync })
    storage.items.set('app', former({ mine: 0, theirs: 0 }))
    const { tide, saving } = openTab({ state: {} })
    tide.set('mine', 1)
    await saving.flush()
    storage.items.set('app', former({ mine: 0, theirs: 1 }))
    await saving.flush()
    await tick()
    expect(savedIn(storage)).toEqual({ mine: 1, theirs: 1 })
  })
})
