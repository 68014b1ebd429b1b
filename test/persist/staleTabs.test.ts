import { describe, expect, it } from 'vitest'
import { tick } from '../support/helpers'
import { fakePage, savedIn, settleTabs, slowStorage, storageWith } from './support'
import { agreed, network, openTab, storage } from './tabs'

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

  it.each([
    ['a reset', () => openTab({ state }).tide.reset()],
    ['a removal', () => storage.items.clear()],
  ])('takes its note away again if it lives to learn of %s', async (_, signOut) => {
    const page = fakePage()
    const slow = slowStorage(storage)
    const leaving = openTab({ state }, slow)
    append(leaving, 'secret')
    await settleTabs(network, [leaving], [slow])
    signOut()
    append(leaving, 'last')
    page.leave()
    leaving.tide.stop()
    await slow.drain()
    expect([...storage.items.values()].join()).not.toContain('secret')
  })

  it.each([
    ['beside a big item', 'first'],
    ['with big changes', 'last'],
  ])('needs no more room than there is, %s', async (_, big) => {
    storage.setItem.mockImplementation((key, text) => {
      if ([...new Map(storage.items).set(key, text).values()].join().length > 5500) {
        return Promise.reject(new Error('QuotaExceededError'))
      }
      storage.items.set(key, text)
    })
    const item = (name) => name.repeat(name !== big ? 1 : name === 'first' ? 400 : 700)
    const page = fakePage()
    const slow = slowStorage(storage)
    const leaving = openTab({ state }, slow)
    append(leaving, item('first'))
    await settleTabs(network, [leaving], [slow])
    append(leaving, item('last'))
    page.leave()
    for (let write; (write = slow.pending.find(({ name }) => name === 'setItem'));) {
      await write.run()
    }
    expect(await reopen()).toEqual([item('first'), item('last')])
    expect([savedIn(storage).log.length, leaving.errors]).toEqual([2, []])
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

it('an open tab repairs an item that was cut short, also if a new tab has saved over it', async () => {
  const options = { state: { log: [] } }
  const open = openTab(options)
  open.tide.set('log', ['old'])
  open.pause()
  storage.items.set('app', '{"for')
  const fresh = openTab(options)
  expect(fresh.errors.splice(0)).toHaveLength(1)
  fresh.tide.set('log', (log) => [...log, 'new'])
  fresh.pause()
  expect((await agreed([open, fresh], options, 'log')).toSorted()).toEqual(['new', 'old'])
})

it('saves without sync although the read before it fails', async () => {
  const slow = slowStorage(storage)
  const { tide, saving, errors } = openTab({ state: { count: 0 }, sync: false }, slow)
  await slow.drain()
  tide.set('count', 1)
  saving.flush()
  await slow.pending[0].fail(new Error('Busy'))
  await slow.drain()
  expect([savedIn(storage), errors]).toEqual([{ count: 1 }, []])
})

it("leaves another tab's save alone without sync, if it has nothing to save", async () => {
  const [one, idle] = [0, 1].map(() => openTab({ state: { count: 0 }, sync: false }))
  one.tide.set('count', 1)
  await one.saving.flush()
  await idle.saving.flush()
  expect(savedIn(storage)).toEqual({ count: 1 })
})
