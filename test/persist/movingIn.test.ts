import { combineReducers, legacy_createStore } from 'redux'
import { persistReducer, persistStore } from 'redux-persist'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createStore } from 'zustand'
import { createJSONStorage, persist as persistZustand } from 'zustand/middleware'
import { fromReduxPersist, fromZustand } from '../../stories/persistence/importers'
import { deferred, tick } from '../support/helpers'
import { memoryStorage, savedIn, start, storageWith } from './support'

const data = { todos: [{ id: 1, title: 'Tea "☕"' }], filter: 'all' }
const state = { todos: [], filter: 'open', theme: 'light' }

function leftByZustand() {
  const storage = memoryStorage()
  const options = { name: 'app', storage: createJSONStorage(() => storage) }
  createStore(persistZustand(() => ({ todos: [], add() {} }), options)).setState(data)
  return { storage, key: 'app' }
}

async function leftByReduxPersist() {
  const storage = memoryStorage()
  const promised = Object.fromEntries(
    ['getItem', 'setItem', 'removeItem'].map((name) => [
      name,
      async (...args) => storage[name](...args),
    ]),
  )
  const reducer = combineReducers({ todos: () => data.todos, filter: () => data.filter })
  const store = legacy_createStore(
    persistReducer({ key: 'root', storage: promised, timeout: 0 }, reducer),
  )
  const persistor = await new Promise((resolve) => {
    const made = persistStore(store, null, () => resolve(made))
  })
  await persistor.flush()
  return { storage, key: 'persist:root' }
}

describe('importText', () => {
  it.each([
    ['Zustand', leftByZustand, fromZustand],
    ['redux-persist', leftByReduxPersist, fromReduxPersist],
  ])('moves in what %s has saved, once, and keeps its text', async (_, leave, importText) => {
    const { storage, key } = await leave()
    const text = storage.items.get(key)
    const { tide, errors } = start(storage, { key, state, importText })
    expect([tide.get(), errors]).toEqual([{ ...data, theme: 'light' }, []])
    expect(storage.items.get(`${key}.backup`)).toBe(text)
    expect(start(storage, { key, state }).tide.get()).toEqual(tide.get())
  })

  describe('beside a tab that still runs the old library', () => {
    const options = { state, importText: fromZustand }
    const textOf = (change) => JSON.stringify({ state: { ...data, ...change }, version: 0 })

    function visit(storage, act = () => {}) {
      const { tide, errors } = start(storage, options)
      act(tide)
      tide.stop()
      expect(errors).toEqual([])
      return tide.get()
    }

    it('joins what that tab has changed to the last save, each time', () => {
      const { storage } = leftByZustand()
      visit(storage, (tide) => tide.set('theme', 'mine'))
      for (const change of [{ filter: 'done' }, { todos: [] }]) {
        storage.setItem('app', textOf(change))
        expect(visit(storage)).toEqual({ ...data, ...change, theme: 'mine' })
      }
    })

    it('does not bring back a user who has signed out', () => {
      const { storage } = leftByZustand()
      visit(storage, (tide) => tide.reset())
      storage.setItem('app', textOf({ filter: 'done' }))
      expect(visit(storage)).toEqual(state)
    })

    it('stores each save once again after 30 days', () => {
      const { storage } = leftByZustand()
      visit(storage)
      const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 31 * 24 * 3_600_000)
      onTestFinished(() => clock.mockRestore())
      visit(storage, (tide) => tide.set('filter', 'mine'))
      expect([...storage.items.keys()]).toEqual(['app', 'app.backup'])
    })

    it('does not put back an item that was cleared', () => {
      const { storage } = leftByZustand()
      visit(storage)
      storage.removeItem('app')
      expect(visit(storage).filter).toBe('open')
      expect(storage.items.has('app.twin')).toBe(false)
    })
  })

  it('gives version 1 to the migrations', () => {
    const migrations = { 2: (old) => old.set('filter', `${old.get('filter')}!`) }
    const options = { state, importText: fromZustand, version: 2, migrations }
    expect(start(leftByZustand().storage, options).tide.get('filter')).toBe('all!')
  })

  it.each([
    ['cut short', '{"state":{"todos":['],
    ['of a third library', '{"todos":[]}'],
    ["this library's, cut short", '{"format":1,"data":[{'],
  ])('leaves text that is %s to the backup', (_, app) => {
    const storage = memoryStorage({ app })
    const { tide, saving, errors } = start(storage, { state, importText: fromZustand })
    expect([tide.get(), saving.getSnapshot().status, errors.length]).toEqual([state, 'ready', 1])
    expect(storage.items.get('app.backup')).toBe(app)
  })

  it('blocks if it fails, so that a later release can try again', () => {
    const { storage } = leftByZustand()
    const before = new Map(storage.items)
    const { tide, saving, pause } = start(storage, { state, importText: (text) => text.parse() })
    tide.set('filter', 'done')
    pause()
    expect([saving.getSnapshot().status, storage.items]).toEqual(['blocked', before])
  })

  it('is not asked when a tab of the old app overwrites the item', async () => {
    const { storage } = leftByZustand()
    const old = storage.items.get('app')
    const { tide, saving } = start(storage, { state, importText: fromZustand, sync: true })
    tide.set('filter', 'done')
    await saving.flush()
    storage.items.set('app', old)
    await saving.flush()
    expect(savedIn(storage).filter).toBe('done')
  })
})

describe('a migration that returns a promise', () => {
  function begin() {
    const [storage, gate] = [storageWith({ count: 5 }), deferred()]
    const double = (old) => gate.promise.then(() => old.update('count', (count) => count * 2))
    const migrations = { 2: double, 3: (old) => old.update('count', (count) => count + 1) }
    return { storage, gate, ...start(storage, { state: { count: 0 }, version: 3, migrations }) }
  }

  it('holds up the load, and writes made meanwhile go on top', async () => {
    const { storage, gate, tide, saving, pause } = begin()
    tide.set('count', (count) => count + 100)
    pause()
    expect([saving.getSnapshot().status, savedIn(storage).count]).toEqual(['loading', 5])
    gate.resolve()
    await saving.ready
    expect([tide.get('count'), savedIn(storage).count]).toEqual([111, 111])
  })

  it('loads and saves nothing after stop', async () => {
    const { storage, gate, tide, saving } = begin()
    saving.stop()
    gate.resolve()
    await tick()
    expect([tide.get('count'), savedIn(storage).count]).toEqual([0, 5])
  })
})

it('imports a text whose first field happens to be called format', () => {
  const storage = memoryStorage({ app: '{"format":"a5","pages":3}' })
  const { tide } = start(storage, { state: { format: 'a4', pages: 0 }, importText: JSON.parse })
  expect(tide.get()).toEqual({ format: 'a5', pages: 3 })
})
