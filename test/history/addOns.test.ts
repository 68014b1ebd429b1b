import { action } from 'tide-machine'
import { connectReduxDevtools } from 'tide-machine/inspect'
import { persist } from 'tide-machine/persist'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { deferred, manual, setUp } from '../support/helpers'
import { setUpHistory } from './setUpHistory'

const add = (amount) => (n) => n + amount

function memoryStorage() {
  const items = new Map()
  return {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, text) => void items.set(key, text),
    removeItem: (key) => void items.delete(key),
  }
}

async function storageWith(state) {
  const storage = memoryStorage()
  const { tide } = setUp()
  const saving = persist(tide, { key: 'app', storage })
  tide.set([], state)
  await saving.flush()
  return storage
}

function savedIn(storage) {
  const { tide } = setUp()
  persist(tide, { key: 'app', storage })
  return tide.get()
}

describe('with persist', () => {
  test('loaded data is no step', async () => {
    const { tide, history } = setUpHistory({ state: { n: 0 } })
    persist(tide, { key: 'app', storage: await storageWith({ n: 5 }) })
    expect(tide.get('n')).toBe(5)
    expect(history.getSnapshot().canUndo).toBe(false)
  })

  test('steps made during a slow read are undone down to the loaded data', async () => {
    const storage = await storageWith({ n: 5 })
    const read = deferred()
    const getItem = (key) => read.promise.then(() => storage.getItem(key))
    const { tide, history, undoAll, redoAll } = setUpHistory({ state: { n: 0 } })
    const { ready } = persist(tide, { key: 'app', storage: { ...storage, getItem } })
    for (const amount of [10, 100]) tide.set('n', add(amount))
    history.undo()
    read.resolve()
    await ready
    expect(tide.get('n')).toBe(15)
    expect(undoAll()).toEqual([{ n: 5 }])
    expect(redoAll()).toEqual([{ n: 15 }, { n: 115 }])
  })

  test('an undo made while an optimistic call waits is saved, without that call', async () => {
    const storage = memoryStorage()
    const { handler, runs } = manual()
    const actions = { m: { run: action({ rollback: true }, handler) } }
    const { tide, history, undoAll } = setUpHistory({ state: { n: 0 }, actions })
    const saving = persist(tide, { key: 'app', storage })
    tide.fire('m.run')
    runs[0].context.set('n', add(1))
    for (const amount of [10, 100]) tide.set('n', add(amount))
    history.undo()
    await saving.flush()
    expect(savedIn(storage)).toEqual({ n: 10 })
    expect(undoAll()).toEqual([{ n: 1 }, { n: 0 }])
  })

  test("another tab's write is no step, keeps redo, and survives an undo", async () => {
    const storage = memoryStorage()
    const [here, there] = [0, 1].map(() => {
      const tab = setUpHistory({ state: { a: 0, b: 0 } })
      return { ...tab, saving: persist(tab.tide, { key: 'tabs', storage, sync: true }) }
    })
    const seenIn = ({ tide }) => expect.poll(() => tide.get(), { timeout: 20_000 })
    for (const a of [1, 2]) here.tide.set('a', a)
    here.history.undo()
    await here.saving.flush()
    await seenIn(there).toEqual({ a: 1, b: 0 })
    there.tide.set('b', 1)
    await there.saving.flush()
    await seenIn(here).toEqual({ a: 1, b: 1 })
    expect(here.history.getSnapshot().canRedo).toBe(true)
    expect(here.undoAll()).toEqual([{ a: 0, b: 1 }])
  })
})

test('while a debugging tool shows the past, the history stands still', () => {
  const states = []
  let post
  const connection = {
    init: (state) => states.push(JSON.stringify(state)),
    send: (_, state) => states.push(JSON.stringify(state)),
    subscribe: (listener) => void (post = listener),
    unsubscribe() {},
  }
  vi.stubGlobal('window', { __REDUX_DEVTOOLS_EXTENSION__: { connect: () => connection } })
  onTestFinished(vi.unstubAllGlobals)
  const { tide, history, undoAll } = setUpHistory({ state: { n: 0 } })
  const disconnect = connectReduxDevtools(tide)
  for (const n of [1, 2]) tide.set('n', n)
  history.undo()
  const snapshot = history.getSnapshot()

  post({ type: 'DISPATCH', payload: { type: 'JUMP_TO_ACTION' }, state: states[0] })
  expect(tide.get('n')).toBe(0)
  expect([history.undo(), history.redo()]).toEqual([false, false])
  tide.set('n', add(10))
  expect(history.getSnapshot()).toBe(snapshot)

  disconnect()
  expect(history.getSnapshot()).toEqual({ canUndo: true, canRedo: false })
  expect(undoAll()).toEqual([{ n: 1 }, { n: 0 }])
})
