import { Map } from 'immutable'
import { persist } from 'tide-machine/persist'
import { describe, expect, it } from 'vitest'
import { setUp, tick } from '../support/helpers'
import {
  fakePage,
  memoryStorage,
  savedIn,
  slowStorage,
  start,
  startSlow,
  storageWith,
} from './support'

const state = { count: 0, draft: '' }
const full = new Error('full')
const refuse = () => {
  throw full
}

describe('a page that goes away inside the throttle window', () => {
  it.each(['hide', 'unload', 'leave', 'freeze'])('saves at once on %s', (event) => {
    const page = fakePage()
    const storage = memoryStorage()
    start(storage, { state }).tide.set('count', 1)
    page[event]()
    expect(savedIn(storage).count).toBe(1)
  })

  it('begins an asynchronous write without reading first', async () => {
    const page = fakePage()
    const { tide, storage } = await startSlow({ state })
    tide.set('count', 1)
    page.leave()
    expect(storage.pending.map(({ name }) => name)).toEqual(['setItem'])
  })

  it('stops waiting for a read that a save has begun', async () => {
    const page = fakePage()
    const { tide, storage, pause } = await startSlow({ state })
    tide.set('count', 1)
    pause()
    page.leave()
    await tick()
    await storage.pending.find(({ name }) => name === 'setItem').run()
    expect(savedIn(storage).count).toBe(1)
  })

  it("saves what the app's own pagehide listener writes", async () => {
    const page = fakePage()
    const storage = memoryStorage()
    const { tide } = start(storage, { state })
    page.leave()
    tide.set('count', 1)
    await tick()
    expect(savedIn(storage).count).toBe(1)
  })

  it('tries a failed save again, and otherwise leaves storage alone', () => {
    const page = fakePage()
    const storage = memoryStorage()
    const { tide, pause } = start(storage, { state })
    page.hide()
    storage.setItem.mockImplementationOnce(refuse)
    tide.set('count', 1)
    pause()
    page.hide()
    page.leave()
    expect([savedIn(storage).count, storage.setItem.mock.calls.length]).toEqual([1, 2])
  })
})

describe('reset and clear', () => {
  const secretive = () => {
    const storage = storageWith({ count: 5, unlisted: 'secret' })
    storage.items.set('app.backup', 'secret').set('app.backup.2', 'secret')
    return { storage, ...start(storage, { state, paths: ['count'] }) }
  }

  it('overwrites everything at once on reset, backups too', () => {
    const { tide, storage } = secretive()
    tide.reset()
    expect([savedIn(storage), storage.items.size]).toEqual([{ count: 0 }, 1])
  })

  it('removes the item if the reset cannot be written', () => {
    const { tide, storage, errors } = secretive()
    storage.setItem.mockImplementation(refuse)
    tide.reset()
    expect([storage.items.size, errors]).toEqual([0, [{ error: full }]])
  })

  it('removes the backups behind one that was taken away', () => {
    const { tide, storage } = secretive()
    storage.items.delete('app.backup')
    tide.reset()
    expect([...storage.items.keys()]).toEqual(['app'])
  })

  it.each([true, false])('tries a failed removal again; the reset can be written: %s', (fits) => {
    const { tide, saving, storage } = secretive()
    if (!fits) storage.setItem.mockImplementation(refuse)
    storage.removeItem.mockImplementationOnce(refuse)
    tide.reset()
    saving.stop()
    expect([...storage.items.keys()]).toEqual(fits ? ['app'] : [])
  })

  it('removes everything on clear, keeps the state, and saves its next change', async () => {
    const { tide, saving, storage, pause } = secretive()
    tide.set('count', 6)
    await saving.clear()
    pause()
    expect([storage.items.size, tide.get('count')]).toEqual([0, 6])
    tide.set('count', 7)
    pause()
    expect(savedIn(storage)).toEqual({ count: 7 })
  })

  it.each(['saving', 'tide', 'nothing'])(
    'clears after a running save when %s stops',
    async (what) => {
      const app = await startSlow({ state })
      app.tide.set('count', 1)
      app.saving.flush()
      app.tide.set('count', 2)
      const promises = [app.saving.flush(), app.saving.clear()]
      app[what]?.stop()
      await app.storage.drain()
      await Promise.all(promises)
      app.pause()
      await app.storage.drain()
      expect(app.storage.items.size).toBe(0)
    },
  )
})

describe('stopping', () => {
  it.each(['saving', 'tide'])(
    'saves the last write on %s.stop(), after a running save',
    async (what) => {
      const app = await startSlow({ state })
      app.tide.set('count', 1)
      app.pause()
      app.tide.set('count', 2)
      app[what].stop()
      app.tide.set('count', 3)
      expect(app.storage.pending).toHaveLength(1)
      const flushed = app.saving.flush()
      await app.storage.drain()
      await flushed
      expect(savedIn(app.storage).count).toBe(2)
    },
  )

  it('does nothing for a store that has stopped', async () => {
    const [{ tide }, storage] = [setUp({ state }), memoryStorage()]
    tide.stop()
    await persist(tide, { key: 'app', storage }).ready
    expect(storage.getItem).not.toHaveBeenCalled()
  })

  it.each([
    ['synchronous', (storage) => storage],
    ['slow', slowStorage],
  ])('applies each write once across persist, stop and persist on %s storage', async (_, wrap) => {
    const storage = wrap(storageWith({ count: 5, todos: Map({ a: 1 }) }))
    const { tide, saving, errors, pause } = start(storage, { state: { count: 0, todos: Map() } })
    tide.set('count', (count) => count + 1)
    saving.stop()
    tide.set('count', (count) => count + 10)
    tide.set('todos.b', 2)
    persist(tide, { key: 'app', storage })
    await storage.drain?.()
    pause()
    await storage.drain?.()
    const expected = { count: 16, todos: Map({ a: 1, b: 2 }) }
    expect([tide.get(), savedIn(storage), errors]).toEqual([expected, expected, []])
  })

  it('reads only after the last save of the call before', async () => {
    const { tide, saving, storage } = await startSlow({ state })
    tide.set('count', 1)
    saving.stop()
    await tick()
    persist(tide, { key: 'app', storage })
    expect(storage.pending.map(({ name }) => name)).toEqual(['setItem'])
    await storage.drain()
    expect(tide.get('count')).toBe(1)
  })

  it('does not go back to older data if that save failed', () => {
    const storage = storageWith({ count: 5 })
    const { tide, saving } = start(storage, { state })
    storage.setItem.mockImplementationOnce(refuse)
    tide.set('count', 6)
    saving.stop()
    persist(tide, { key: 'app', storage })
    expect([tide.get('count'), savedIn(storage).count]).toEqual([6, 6])
  })

  it("keeps each user's data when the key changes with the user", () => {
    const [{ tide }, storage] = [setUp({ state }), memoryStorage()]
    const counts = ['ann', 'bob', 'ann', 'ann', 'bob'].map((key) => {
      tide.reset()
      const saving = persist(tide, { key, storage })
      tide.set('count', (count) => count + 1)
      saving.stop()
      return tide.get('count')
    })
    expect(counts).toEqual([1, 1, 2, 3, 2])
  })
})
