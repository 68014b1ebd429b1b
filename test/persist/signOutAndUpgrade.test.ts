import { OrderedMap, Record } from 'immutable'
import { persist } from 'tide-machine/persist'
import { describe, expect, it } from 'vitest'
import { manual, tick } from '../support/helpers'
import { memoryStorage, savedIn, settleTabs } from './support'
import { slowStorage, storageWith } from './support'
import { expectEverywhere, network, openTab, records, signedIn } from './tabs'
import { state, storage, Todo } from './tabs'

describe('signing out in one tab', () => {
  it('resets the others: their calls, their unsaved paths and their later writes', async () => {
    const { handler, runs } = manual()
    const [a, b] = signedIn({ paths: ['count', 'todos'], actions: { user: { load: handler } } })
    b.tide.fire('user.load')
    b.tide.set('look.theme', 'private')
    a.tide.reset()
    b.tide.set('todos.c', Todo({ title: 'private' }))
    await expectEverywhere([a, b], [], state)
    expect(runs[0].context.signal.aborted).toBe(true)
  })

  it('resets a tab that missed the message as it tries to save', () => {
    const [a, b] = signedIn()
    a.tide.reset()
    network.inFlight.length = 0
    b.tide.set('look.size', 2)
    b.pause()
    expect([b.tide.get(), savedIn(storage, records)]).toEqual([state, state])
  })

  it('resets the others although the read before its save fails', async () => {
    const [a, b] = signedIn()
    storage.getItem.mockImplementationOnce(() => {
      throw new Error('denied')
    })
    a.tide.reset()
    await settleTabs(network, [a, b])
    expect([b.tide.get(), b.errors, storage.items.size]).toEqual([state, [], 0])
  })

  it.each([1, 2])(
    'resets a tab of version %i although the new state cannot be encoded',
    async (version) => {
      const [a] = signedIn()
      const b = openTab({ version })
      await settleTabs(network, [a, b])
      a.tide.reset({ ...state, count: Symbol() })
      await settleTabs(network, [a, b])
      expect([b.tide.get(), b.errors]).toEqual([state, []])
    },
  )

  it('resets a tab that missed the message if the clear came first', async () => {
    const [a, b] = signedIn()
    await a.saving.clear()
    a.tide.reset()
    network.inFlight.length = 0
    b.tide.set('look.size', 2)
    await expectEverywhere([a, b], [], state)
  })

  it('resets a tab only once, and keeps what the next user writes', async () => {
    const [a, b] = signedIn()
    a.tide.reset()
    a.tide.set('count', 1)
    a.pause()
    network.deliver()
    b.tide.set('look.size', 2)
    await expectEverywhere([a, b], [], { ...state, count: 1, look: { theme: 'light', size: 2 } })
  })

  it('leaves storage empty if a clear follows, and does not sign out a tab opened later', async () => {
    const [a, b] = signedIn()
    a.tide.reset()
    await a.saving.clear()
    await settleTabs(network, [a, b])
    expect([b.tide.get(), storage.items.size]).toEqual([state, 0])
    const c = openTab()
    c.tide.set('count', 9)
    await expectEverywhere([a, b, c], 'count', 9)
  })

  it.each([true, false])(
    'happens once for a store with a second key, whose sync is %s',
    async (sync) => {
      const tabs = signedIn({ paths: ['count'] })
      const seconds = tabs.map(() => (sync ? storage : memoryStorage()))
      tabs.forEach(({ tide }, index) => {
        persist(tide, { key: 'look', paths: ['look'], storage: seconds[index], sync })
        tide.set('look.theme', 'private')
      })
      await settleTabs(network, tabs)
      tabs[0].tide.reset()
      tabs[0].tide.set('count', 1)
      await expectEverywhere(tabs, [], { ...state, count: 1 })
      for (const { items } of seconds) expect(items.get('look')).not.toContain('private')
    },
  )

  it('spares what a second key has loaded, or is loading, from after the reset', async () => {
    const [a, ...late] = [...signedIn({ paths: ['count'] }), openTab({ paths: ['count'] })]
    const second = { key: 'look', paths: ['look'], storage, sync: true }
    const slow = slowStorage(storage)
    const { flush } = persist(a.tide, second)
    a.tide.reset()
    a.tide.set('look.size', 2)
    await flush()
    persist(late[0].tide, second)
    persist(late[1].tide, { ...second, storage: slow })
    await settleTabs(network, [a, ...late], [slow])
    for (const { tide } of [a, ...late]) {
      expect([tide.get('count'), tide.get('look.size')]).toEqual([0, 2])
    }
  })

  it.each([0, 1])('reaches across versions, from tab %i', async (from) => {
    const tabs = [signedIn()[0], openTab({ version: 2 })]
    await settleTabs(network, tabs)
    tabs[from].tide.reset()
    await settleTabs(network, tabs)
    expect([...tabs.map(({ tide }) => tide.get('count')), savedIn(storage, records).count]).toEqual(
      [0, 0, 0],
    )
  })
})

describe('signing out and stopping during a slow read', () => {
  it.each(['saving', 'tide'])(
    'erases the data, and resets other tabs, after %s.stop()',
    async (what) => {
      const [other] = signedIn()
      storage.items.set('app.backup', 'secret')
      const slow = slowStorage(storage)
      const app = openTab({}, slow)
      app.tide.reset()
      app[what].stop()
      await slow.drain()
      expect([savedIn(storage, records), storage.items.size]).toEqual([state, 1])
      await expectEverywhere([app, other], [], state)
    },
  )

  it('leaves storage empty if a clear was asked for too', async () => {
    const slow = slowStorage(storageWith({ count: 5 }))
    const { tide, saving } = openTab({}, slow)
    tide.reset()
    saving.clear()
    saving.stop()
    await slow.drain()
    expect(slow.items.size).toBe(0)
  })

  it('leaves the data of a newer version alone', async () => {
    const slow = slowStorage(storageWith({ count: 5 }, { version: 2 }))
    const { tide, errors } = openTab({}, slow)
    tide.reset()
    tide.stop()
    await slow.drain()
    expect([savedIn(slow), errors.length]).toEqual([{ count: 5 }, 1])
  })

  it.each([true, false])(
    'gives the next persist none of the data; at once: %s',
    async (isAtOnce) => {
      const slow = slowStorage(storageWith({ count: 5 }))
      const app = openTab({}, slow)
      app.tide.reset()
      app.saving.stop()
      if (!isAtOnce) await tick()
      persist(app.tide, { key: 'app', storage: slow, records, sync: true })
      app.tide.set('count', (count) => count + 1)
      await settleTabs(network, [app], [slow])
      expect([app.tide.get('count'), savedIn(slow, records).count, app.errors]).toEqual([1, 1, []])
    },
  )
})

describe('tabs of two releases', () => {
  it.each([true, false])('block the older version, heard: %s', async (isHeard) => {
    const older = openTab()
    const newer = openTab({ version: 2 })
    newer.tide.set('count', 2)
    newer.pause()
    if (isHeard) network.deliverAll()
    older.tide.set('count', 1)
    older.pause()
    await settleTabs(network, [older, newer])
    expect([older.saving.getSnapshot().status, older.errors.length]).toEqual(['blocked', 1])
    expect([newer.tide.get('count'), savedIn(storage, records).count]).toEqual([2, 2])
  })

  it('keep the fields and defaults that only one of them knows', async () => {
    const Later = Record({ title: '', done: false, due: 0 })
    const older = openTab()
    const newer = openTab({
      state: { ...state, todos: OrderedMap(), extra: 1 },
      records: { Todo: Later },
    })
    older.tide.set('count', 1)
    await settleTabs(network, [older, newer])
    newer.tide.set('todos.a.due', 7)
    await settleTabs(network, [older, newer])
    older.tide.set('todos.a.done', true)
    await settleTabs(network, [older, newer])
    const todo = Later({ title: 'a', done: true, due: 7 })
    expect([newer.tide.get('extra'), newer.tide.get('todos.a')]).toEqual([1, todo])
    expect(savedIn(storage, { Todo: Later }).todos.get('a')).toEqual(todo)
  })

  it('do not echo if each has a field that the other lacks', async () => {
    const Renamed = Record({ text: '', done: false })
    const tabs = [
      openTab(),
      openTab({ state: { ...state, todos: OrderedMap() }, records: { Todo: Renamed } }),
    ]
    tabs[0].tide.set('todos.c', Todo({ title: 'c' }))
    await settleTabs(network, tabs)
    tabs[1].tide.set('todos.c.done', true)
    await settleTabs(network, tabs)
    expect([tabs[0].tide.get('todos.c'), storage.items.size]).toEqual([
      Todo({ title: 'c', done: true }),
      1,
    ])
  })

  it('keep a Record of which one of them saves a single field', async () => {
    const options = { state: { todo: Todo() } }
    const [narrow, wide] = [openTab({ ...options, paths: ['todo.done'] }), openTab(options)]
    wide.tide.set('todo', Todo({ title: 'a' }))
    await settleTabs(network, [narrow, wide])
    narrow.tide.set('todo.done', true)
    await settleTabs(network, [narrow, wide])
    expect(wide.tide.get('todo')).toEqual(Todo({ title: 'a', done: true }))
  })
})
