import { List, Map, OrderedMap, Record } from 'immutable'
import { persist, serialize } from 'tide-machine/persist'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { rejection, setUp, thrownBy, tick } from '../support/helpers'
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
})

describe('data that cannot be used', () => {
  const failure = new Error('denied')
  const fail = () => {
    throw failure
  }
  const failOnce = (how) => {
    const storage = storageWith({ count: 5 })
    storage.getItem.mockImplementationOnce(how)
    return storage
  }
  const Todo = Record({ title: '' })

  it.each([
    ['a read that throws', () => failOnce(fail), {}, 'denied'],
    ['a read that rejects', () => failOnce(() => Promise.reject(failure)), {}, 'denied'],
    ['a newer version', () => storageWith({ count: 5 }, { version: 3 }), {}, 'version 3'],
    ['a newer format', () => memoryStorage({ app: '{"format":2}' }), {}, 'format 2'],
    ['a migration that throws', () => storageWith({}), { migrations: { 2: fail } }, 'denied'],
    ['a migration without a result', () => storageWith({}), { migrations: { 2() {} } }, 'returned'],
    ['an async migration', () => storageWith({}), { migrations: { 2: async (d) => d } }, 'at once'],
    [
      'an unknown Record',
      () => storageWith({ count: [Todo()] }, { records: { Todo } }),
      {},
      '["count", 0]: the option records lacks "Todo"',
    ],
  ])('blocks after %s, and leaves storage alone until clear', async (_, make, options, cause) => {
    const storage = make()
    const before = [...storage.items]
    const app = start(storage, { state: { count: 0 }, version: 2, ...options })
    const { tide, saving, errors } = app
    await saving.ready
    expect(errors).toHaveLength(1)
    expect(errors[0].error.message).toContain(cause)
    expect(saving.getSnapshot()).toEqual({ status: 'blocked', error: errors[0].error })

    tide.reset()
    tide.set('count', 1)
    app.pause()
    expect(await rejection(saving.flush())).toBe(errors[0].error)
    expect([tide.get('count'), [...storage.items]]).toEqual([1, before])

    await saving.clear()
    expect(saving.getSnapshot()).toEqual({ status: 'ready', error: undefined })
    tide.set('count', 2)
    app.pause()
    await tick()
    expect([savedIn(storage), errors.length]).toEqual([{ count: 2 }, 1])
  })

  it('saves nothing when it stops while blocked, so that the next start loads all', () => {
    const storage = failOnce(fail)
    const first = start(storage, { state: { count: 0 } })
    first.tide.set('count', 1)
    first.tide.stop()
    expect(start(storage, { state: { count: 0 } }).tide.get('count')).toBe(5)
  })

  it('stays blocked if the clear fails, and lets a flush wait for one that works', async () => {
    const storage = slowStorage(storageWith({ count: 5 }, { version: 3 }))
    const { saving } = start(storage, { state: { count: 0 } })
    await storage.drain()
    const failed = saving.clear()
    await storage.pending[0].fail(failure)
    expect([await rejection(failed), saving.getSnapshot().status]).toEqual([failure, 'blocked'])

    saving.clear()
    const flushed = saving.flush()
    await storage.drain()
    await flushed
    expect(savedIn(storage)).toEqual({ count: 0 })
  })

  it('works in memory if merely touching localStorage throws', () => {
    Object.defineProperty(globalThis, 'localStorage', { get: fail, configurable: true })
    onTestFinished(() => void delete globalThis.localStorage)
    const { tide, saving, errors, pause } = start(undefined, { state: { count: 0 } })
    tide.set('count', 1)
    pause()
    expect([tide.get('count'), errors]).toEqual([1, [{ error: failure }]])
    expect(saving.getSnapshot().status).toBe('blocked')
  })

  it('says what to do where there is no localStorage', () => {
    vi.stubGlobal('localStorage', undefined)
    onTestFinished(() => void vi.unstubAllGlobals())
    expect(start(undefined).saving.getSnapshot().error.message).toContain('Give persist a storage')
  })
})

describe('corrupt text', () => {
  const state = { count: 0 }

  it.each([
    ['cut short', serialize({ count: 5 }).slice(0, -4)],
    ['empty', ''],
    ['null', 'null'],
    ['from another library', '{"state":{"count":5},"version":0}'],
    ['without data', '{"format":1,"version":1}'],
    ['with a version that is no number', '{"format":1,"version":"2","data":[{}]}'],
    ['with data of another shape', serialize([1, 2])],
    ['no text at all', { count: 5 }],
  ])('that is %s is reported and kept, and saving goes on', (_, text) => {
    const storage = memoryStorage({ app: text })
    const { tide, saving, errors, pause } = start(storage, { state })
    expect(errors).toMatchObject([{ error: { code: 'bad-data' } }])
    expect(errors[0].error.message).toContain('"app.backup"')
    expect(saving.getSnapshot()).toEqual({ status: 'ready', error: errors[0].error })
    tide.set('count', (count) => count + 1)
    pause()
    expect([savedIn(storage), storage.items.get('app.backup')]).toEqual([{ count: 1 }, text])
    expect([errors.length, saving.getSnapshot().error]).toEqual([1, undefined])
  })

  it('does not take the place of an earlier backup, nor make the same one twice', () => {
    const storage = memoryStorage({ app: 'second', 'app.backup': 'first' })
    start(storage, { state })
    start(storage, { state })
    expect(Object.fromEntries(storage.items)).toEqual({
      app: 'second',
      'app.backup': 'first',
      'app.backup.2': 'second',
    })
  })

  it('blocks if there is no room for the backup', () => {
    const storage = memoryStorage({ app: 'cut sh' })
    storage.setItem.mockImplementationOnce(() => {
      throw new Error('full')
    })
    const { tide, saving, pause } = start(storage, { state })
    tide.set('count', 1)
    pause()
    expect([saving.getSnapshot().status, [...storage.items]]).toEqual([
      'blocked',
      [['app', 'cut sh']],
    ])
  })

  it('loads the data if only the parts around it are damaged', () => {
    const rest = { sync: { start: 'x', writes: [[-1], 5, [1, 2]] }, flows: [1] }
    const text = JSON.stringify({ ...JSON.parse(serialize({ count: 5 })), ...rest })
    const { tide, errors } = start(memoryStorage({ app: `\uFEFF${text}\r\n` }), { state })
    expect([tide.get(), errors]).toEqual([{ count: 5 }, []])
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
