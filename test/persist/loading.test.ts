import { List, Map, OrderedMap, Record } from 'immutable'
import { persist } from 'tide-machine/persist'
import { describe, expect, it } from 'vitest'
import { rejection, setUp, thrownBy } from '../support/helpers'
import { memoryStorage, savedIn, slowStorage, start, storageWith } from './support'

describe('loading', () => {
  it('reads synchronous storage before persist returns, and writes nothing', () => {
    const storage = storageWith({ count: 5 })
    const { tide, saving, pause } = start(storage, { state: { count: 0, theme: 'light' } })
    expect(tide.get()).toEqual({ count: 5, theme: 'light' })
    expect(saving.getSnapshot()).toEqual({ status: 'ready', error: undefined })
    pause()
    expect(storage.setItem).not.toHaveBeenCalled()
  })

  it('runs as a child of the store until it is stopped', () => {
    const { tide, saving } = start(memoryStorage(), { state: { count: 0 } })
    const chart = () => tide.actor.getSnapshot().children['persist (app)']?.getSnapshot().value
    expect(chart()).toEqual({ resting: 'idle' })
    tide.set('count', 1)
    expect(chart()).toEqual({ resting: 'throttling' })
    saving.stop()
    expect(chart()).toBe(undefined)
  })

  it('loads at once also when it is called while the store is busy', () => {
    const { tide, clock } = setUp({ state: { count: 0, go: false } })
    const storage = storageWith({ count: 5 })
    let seen
    const once = tide.actor.subscribe(() => {
      once.unsubscribe()
      persist(tide, { key: 'app', storage, paths: ['count'] })
      seen = tide.get('count')
      tide.set('count', 6)
    })
    tide.set('go', true)
    clock.increment(1000)
    expect([seen, savedIn(storage)]).toEqual([5, { count: 6 }])
  })

  it.each([
    ['a Record', Record({ a: 1, b: 2 })()],
    ['a Map', Map({ a: 1, b: 2 })],
    ['an OrderedMap', OrderedMap({ a: 1, b: 2 })],
    ['an object', { a: 1, b: 2 }],
  ])('fills a root that is %s, whatever it was before', (_, state) => {
    for (const before of [{ a: 5 }, Map({ a: 5 })]) {
      const storage = storageWith(before)
      const { tide, pause, errors } = start(storage, { state })
      expect(Object.getPrototypeOf(tide.get())).toBe(Object.getPrototypeOf(state))
      tide.set('b', (b) => b + 1)
      pause()
      const next = start(storage, { state }).tide
      expect([next.get('a'), next.get('b'), errors]).toEqual([5, 3, []])
    }
  })

  it.each([
    [List([1]), List([2, 3])],
    [[1], []],
    [0, 7],
    [null, { a: 1 }],
  ])('replaces the root %o whole', (state, next) => {
    const storage = memoryStorage()
    const first = start(storage, { state })
    first.tide.set([], next)
    first.pause()
    expect(start(storage, { state }).tide.get()).toEqual(next)
  })

  it('takes a write from before persist for a default', () => {
    const { tide, clock } = setUp({ state: { count: 0, theme: 'light' } })
    const storage = storageWith({ count: 5 })
    tide.set([], { count: 1, theme: 'dark' })
    persist(tide, { key: 'app', storage })
    clock.increment(1000)
    expect([tide.get(), savedIn(storage)]).toEqual([{ count: 5, theme: 'dark' }, { count: 5 }])
    tide.set('count', 6)
    clock.increment(1000)
    expect(savedIn(storage)).toEqual({ count: 6, theme: 'dark' })
  })

  it('replaces lists and Maps whole, so that defaults neither double nor come back', () => {
    const state = { list: List(['a']), array: ['a'], map: Map({ a: 1 }), user: { name: 'guest' } }
    const saved = { list: List(['b']), array: [], map: Map({ b: 2 }), user: null }
    expect(start(storageWith(saved), { state }).tide.get()).toEqual(saved)
  })
})

describe('a slow read', () => {
  const state = { count: 0, theme: 'light', todos: Map() }
  const saved = { count: 5, theme: 'dark', todos: Map({ a: 1, b: 2 }) }

  it('saves nothing for ten seconds, then replays the writes on top', async () => {
    const storage = slowStorage(storageWith(saved))
    const { tide, saving, clock } = start(storage, { state })
    tide.set('count', (count) => count + 1)
    tide.set('todos.c', 3)
    const flushed = saving.flush()
    clock.increment(10_000)
    expect(storage.pending.map(({ name }) => name)).toEqual(['getItem'])
    expect([saving.getSnapshot().status, tide.get('count')]).toEqual(['loading', 1])

    await storage.drain()
    await flushed
    const expected = { count: 6, theme: 'dark', todos: Map({ a: 1, b: 2, c: 3 }) }
    expect([tide.get(), savedIn(storage)]).toEqual([expected, expected])
  })

  it('replays and saves writes that changed nothing at the time', async () => {
    const storage = slowStorage(storageWith(saved))
    const { tide, pause } = start(storage, { state })
    tide.set('theme', 'light')
    tide.remove('todos.a')
    await storage.drain()
    pause()
    await storage.drain()
    expect(savedIn(storage)).toEqual({ count: 5, theme: 'light', todos: Map({ b: 2 }) })
  })

  it('does not bring back the data of a user who signed out meanwhile', async () => {
    const storage = slowStorage(storageWith({ ...saved, unlisted: 'secret' }))
    const { tide } = start(storage, { state, paths: ['count', 'theme', 'todos'] })
    tide.reset()
    tide.set('count', 1)
    await storage.drain()
    expect(tide.get()).toEqual({ ...state, count: 1 })
    expect(savedIn(storage)).toEqual({ ...state, count: 1 })
  })

  it('tells subscribers when it has ended', async () => {
    const storage = slowStorage(storageWith(saved))
    const { tide, saving } = start(storage, { state })
    const seen = []
    saving.subscribe(() => seen.push([saving.getSnapshot().status, tide.get('count')]))
    expect(saving.getSnapshot()).toBe(saving.getSnapshot())
    await storage.drain()
    await saving.ready
    expect(seen).toEqual([['ready', 5]])
  })

  it.each(['saving', 'tide'])('is ignored after %s.stop()', async (what) => {
    const inner = storageWith(saved)
    const storage = slowStorage(inner)
    const app = start(storage, { state })
    app.tide.set('count', 1)
    const flushed = app.saving.flush()
    app[what].stop()
    await app.saving.ready
    await storage.drain()
    expect((await rejection(flushed)).code).toBe('cancelled')
    expect([app.tide.get('count'), inner.setItem.mock.calls]).toEqual([1, []])
  })

  it('is followed by a clear that was asked for meanwhile, and by later saves', async () => {
    const storage = slowStorage(storageWith({ ...saved, unlisted: 'secret' }))
    const { tide, saving, pause } = start(storage, { state, paths: ['count'] })
    const cleared = saving.clear()
    await storage.drain()
    await cleared
    expect(storage.items.size).toBe(0)
    tide.set('count', 9)
    pause()
    await storage.drain()
    expect(savedIn(storage)).toEqual({ count: 9 })
  })

  it.each([
    ['before', 0],
    ['after', 1],
  ])('and a write %s a clear leave %i items', async (when, size) => {
    const storage = slowStorage(storageWith(saved))
    const { tide, saving, pause } = start(storage, { state })
    tide.set('count', 1)
    saving.clear()
    if (when === 'after') tide.set('count', 2)
    await storage.drain()
    pause()
    saving.stop()
    await storage.drain()
    expect(storage.items.size).toBe(size)
  })

  it('that blocks does not strand a flush which waits behind a clear', async () => {
    const storage = slowStorage(storageWith(saved, { version: 2 }))
    const { saving } = start(storage, { state })
    saving.clear()
    const flushed = saving.flush()
    await storage.drain()
    expect(savedIn(storage)).toEqual(state)
    await flushed
  })
})

describe('options', () => {
  it.each([
    [{ key: '' }, 'bad-option', 'option key'],
    [{ path: [] }, 'bad-option', 'Did you mean "paths"?'],
    [{ storage: { getItem() {} } }, 'bad-option', 'removeItem'],
    [{ storage: null }, 'bad-option', 'option storage'],
    [{ paths: 'count' }, 'bad-option', 'an array of paths'],
    [{ paths: ['cuont'] }, 'bad-path', 'Did you mean "count"?'],
    [{ flows: ['todos'] }, 'bad-option', 'Did you mean "todo"?'],
    [{ flows: ['todo'] }, 'bad-option', 'a machine'],
    [{ version: 1.5 }, 'bad-option', 'option version'],
    [{ version: Infinity }, 'bad-option', 'option version'],
    [{ migrations: { v2: (data) => data } }, 'bad-option', 'version number'],
    [{ migrations: { 2: 'up' } }, 'bad-option', 'Migration 2'],
    [{ migrations: [(data) => data] }, 'bad-option', 'version number'],
    [{ migrations: { 2: (data) => data } }, 'bad-option', 'at least 2, for migration 2 to run'],
    [{ records: { Todo: {} } }, 'bad-option', '"Todo"'],
    [{ sync: 'yes' }, 'bad-option', 'option sync'],
  ])('refuses %o before it touches storage', (options, code, cause) => {
    const storage = memoryStorage()
    const { tide } = setUp({ state: Record({ count: 0 })(), actions: { todo: {} } })
    const error = thrownBy(() => persist(tide, { key: 'app', storage, ...options }))
    expect([error.code, storage.getItem.mock.calls]).toEqual([code, []])
    expect(error.message).toContain(cause)
  })
})
