import { Record } from 'immutable'
import { serialize } from 'tide-machine/persist'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { rejection, tick } from '../support/helpers'
import { memoryStorage, savedIn, slowStorage, start, storageWith } from './support'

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
  class Broken extends Todo {
    constructor() {
      super()
      fail()
    }
  }

  it.each([
    ['a read that throws', () => failOnce(fail), {}, 'denied'],
    ['a read that rejects', () => failOnce(() => Promise.reject(failure)), {}, 'denied'],
    ['a newer version', () => storageWith({ count: 5 }, { version: 3 }), {}, 'version 3'],
    ['a newer format', () => memoryStorage({ app: '{"format":2}' }), {}, 'format 2'],
    ['a migration that throws', () => storageWith({}), { migrations: { 2: fail } }, 'denied'],
    ['a migration without a result', () => storageWith({}), { migrations: { 2() {} } }, 'returned'],
    [
      'a migration that rejects',
      () => storageWith({}),
      { migrations: { 2: async () => fail() } },
      'denied',
    ],
    [
      'a Record class that throws',
      () => storageWith({ count: Todo() }, { records: { Todo } }),
      { records: { Todo: Broken } },
      'denied',
    ],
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
