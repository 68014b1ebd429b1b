import { List } from 'immutable'
import { action } from 'tide-machine'
import { createHistory } from 'tide-machine/history'
import { connectReduxDevtools } from 'tide-machine/inspect'
import { persist } from 'tide-machine/persist'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { manual, rejection, setUp, tick } from '../support/helpers'
import { memoryStorage, savedIn, slowStorage, start, startSlow, storageWith } from './support'

const state = { count: 0, draft: '' }
const full = new Error('full')
const refuse = () => {
  throw full
}

describe('saving', () => {
  it('is throttled, and goes on under a stream of writes', () => {
    const storage = memoryStorage()
    const { tide, clock } = start(storage, { state })
    for (let count = 1; count <= 100; count++) {
      tide.set('count', count)
      clock.increment(10)
    }
    expect([storage.setItem.mock.calls.length, savedIn(storage).count]).toEqual([5, 100])
  })

  it('ignores other paths, and writes that end where they began', () => {
    const storage = storageWith({ count: 5 })
    const { tide, pause } = start(storage, { state, paths: ['count'] })
    tide.set('draft', () => refuse)
    pause()
    tide.set('count', 6)
    tide.set('count', 5)
    pause()
    expect(storage.setItem).not.toHaveBeenCalled()
  })

  it('keeps a new order of keys, and undefined in place of a default', () => {
    const storage = memoryStorage()
    const options = { state: { byId: {}, user: 'guest' }, paths: ['byId', 'user'], sync: true }
    const { tide, pause } = start(storage, options)
    tide.set('byId', { a: 1, b: 2 })
    tide.set('user', undefined)
    pause()
    tide.set('byId', { b: 2, a: 1 })
    pause()
    const next = start(storage, options).tide
    expect([Object.keys(next.get('byId')), next.get('user')]).toEqual([['b', 'a'], undefined])
  })

  it('never overlaps, so that a slow save cannot land after a later one', async () => {
    const { tide, saving, storage, pause } = await startSlow({ state })
    const ended = []
    for (const count of [1, 2, 3]) {
      tide.set('count', count)
      saving.flush().then(() => ended.push([count, savedIn(storage).count]))
      pause()
      expect(storage.pending).toHaveLength(1)
    }
    await storage.drain()
    expect(ended.flat()).toEqual([1, 1, 2, 3, 3, 3])
  })

  it('reports full storage, keeps what was saved, and catches up', async () => {
    const storage = storageWith({ count: 5 })
    const { tide, saving, errors, pause } = start(storage, { state })
    storage.setItem.mockImplementationOnce(refuse)
    tide.set('count', 6)
    expect(await rejection(saving.flush())).toBe(full)
    expect([errors, savedIn(storage)]).toEqual([[{ error: full }], { count: 5 }])
    expect(saving.getSnapshot()).toEqual({ status: 'ready', error: full })
    tide.set('draft', 'a')
    pause()
    expect([savedIn(storage), saving.getSnapshot().error]).toEqual([
      { count: 6, draft: 'a' },
      undefined,
    ])
  })

  it('comes to rest if onError writes each failure to the state, and reports it anew after a success', () => {
    const storage = memoryStorage()
    const onError = (error) => tide.set('toasts', (toasts) => [...toasts, error.message])
    const { tide, clock } = setUp({ state: { count: 0, toasts: [] }, onError })
    persist(tide, { key: 'app', storage })
    const write = (count, setItem) => {
      storage.setItem.mockClear().mockImplementation(setItem)
      tide.set('count', count)
      for (let round = 0; round < 5; round++) clock.increment(1000)
      return [storage.setItem.mock.calls.length, tide.get('toasts').length]
    }
    const fail = () => {
      throw new Error('full')
    }
    expect([write(1, fail), write(2, () => {}), write(3, fail)]).toEqual([
      [2, 1],
      [1, 1],
      [2, 2],
    ])
  })

  it('goes on after the read before a save fails', () => {
    const storage = memoryStorage()
    const { tide, errors, pause } = start(storage, { state })
    storage.getItem.mockImplementationOnce(refuse)
    for (const count of [1, 2]) {
      tide.set('count', count)
      pause()
    }
    expect([errors.length, savedIn(storage).count]).toEqual([1, 2])
  })

  it.each([false, true])('reports what it cannot encode and recovers, with sync %s', (sync) => {
    const storage = storageWith({ count: 5 })
    const { tide, errors, pause } = start(storage, { state, sync })
    const cycle = () => {
      const value = {}
      return Object.assign(value, { a: value, b: value })
    }
    for (const draft of [{ socket: new WeakMap() }, cycle(), cycle(), 'text']) {
      expect(savedIn(storage)).toEqual({ count: 5 })
      tide.set('draft', draft)
      pause()
    }
    expect(errors.map(({ error }) => error.code)).toEqual(['bad-data', 'bad-data'])
    expect(errors[0].error.message).toContain('["draft", "socket"]')
    expect(savedIn(storage)).toEqual({ count: 5, draft: 'text' })
  })

  it('saves an undo', () => {
    const storage = storageWith({ count: 5 })
    const { tide, pause } = start(storage, { state })
    const history = createHistory(tide)
    tide.set('count', 6)
    pause()
    history.undo()
    pause()
    expect(savedIn(storage).count).toBe(5)
  })

  it('waits while a debugging tool shows the past, and then saves the present', async () => {
    let tell
    const states = []
    const init = (shown) => states.push(JSON.stringify(shown))
    const connection = {
      init,
      send: (_, shown) => init(shown),
      subscribe: (to) => (tell = to),
      unsubscribe() {},
    }
    vi.stubGlobal('window', { __REDUX_DEVTOOLS_EXTENSION__: { connect: () => connection } })
    onTestFinished(() => void vi.unstubAllGlobals())
    const jump = (index) =>
      tell({ type: 'DISPATCH', payload: { type: 'JUMP_TO_STATE' }, state: states.at(index) })

    const storage = memoryStorage()
    const { tide, saving, pause } = start(storage, { state })
    connectReduxDevtools(tide)
    tide.set('count', 1)
    jump(0)
    const flushed = saving.flush()
    pause()
    expect([tide.get('count'), storage.items.size]).toEqual([0, 0])
    jump(-1)
    await flushed
    expect(savedIn(storage).count).toBe(1)
  })

  it('keeps two keys of one store apart', async () => {
    const inner = memoryStorage()
    const open = async () => {
      const [{ tide }, storage] = [setUp({ state }), slowStorage(inner)]
      const savers = ['count', 'draft'].map((key) => persist(tide, { key, storage, paths: [key] }))
      tide.set('count', (count) => count + 1)
      tide.set('draft', (draft) => `${draft}a`)
      await storage.pending[1].run()
      savers.forEach((saver) => saver.flush())
      await storage.drain()
      return tide.get()
    }
    await open()
    expect(await open()).toEqual({ count: 2, draft: 'aa' })
  })
})

describe('writes that may be rolled back', () => {
  function begin(storage = memoryStorage()) {
    const { handler, runs } = manual((item, { set }) => set('list', (list) => list.push(item)))
    const actions = { list: { add: action({ rollback: true }, handler) } }
    const app = start(storage, { state: { list: List() }, actions })
    app.tide.fire('list.add', 'open')
    app.tide.set('list', (list) => list.push('sure'))
    return { ...app, storage, run: runs[0], saved: () => savedIn(storage).list.toArray() }
  }

  it.each([
    ['resolve', ['open', 'sure']],
    ['reject', ['sure']],
  ])('are left out of a flush, and follow the call after %s', async (end, expected) => {
    const { saving, saved, run, pause } = begin()
    await saving.flush()
    expect(saved()).toEqual(['sure'])
    run[end](full)
    await tick()
    pause()
    expect(saved()).toEqual(expected)
  })

  it('are left out when the store stops', () => {
    const { tide, saved } = begin()
    tide.stop()
    expect(saved()).toEqual(['sure'])
  })

  it('can be rolled back after a slow read, which stays', async () => {
    const { tide, storage, run, pause, saved } = begin(
      slowStorage(storageWith({ list: List(['old']) })),
    )
    await storage.drain()
    expect(tide.get('list').toArray()).toEqual(['old', 'open', 'sure'])
    run.reject(full)
    await tick()
    pause()
    await storage.drain()
    expect([tide.get('list').toArray(), saved()]).toEqual([
      ['old', 'sure'],
      ['old', 'sure'],
    ])
  })

  it('are saved when a call from before persist succeeds', async () => {
    const { handler, runs } = manual((_, { set }) => set('count', 1))
    const actions = { count: { add: action({ rollback: true }, handler) } }
    const { tide, clock } = setUp({ state, actions })
    const storage = memoryStorage()
    const fired = tide.fire('count.add')
    persist(tide, { key: 'app', storage })
    runs[0].resolve()
    await fired
    clock.increment(1000)
    expect(savedIn(storage).count).toBe(1)
  })
})
