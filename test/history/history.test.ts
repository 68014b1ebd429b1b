import { Map, Record } from 'immutable'
import { flow } from 'tide-machine'
import { createHistory } from 'tide-machine/history'
import { describe, expect, test, vi } from 'vitest'
import { createMachine } from 'xstate'
import { setUp, thrownBy, tick } from '../support/helpers'
import { setUpHistory } from './setUpHistory'

const nothing = { canUndo: false, canRedo: false }

describe('limit', () => {
  test.each([
    [undefined, 100],
    [1, 1],
    [Infinity, 150],
  ])('%s keeps the last %i steps', (limit, kept) => {
    const { tide, undoAll, redoAll } = setUpHistory({ state: { n: 0 } }, { limit })
    for (let n = 1; n <= 150; n++) tide.set('n', n)
    expect(undoAll()).toHaveLength(kept)
    expect(tide.get('n')).toBe(150 - kept)
    expect(redoAll()).toHaveLength(kept)
  })

  test('is not used up by writes that cancel out', () => {
    const { tide, undoAll } = setUpHistory({ state: { n: 0 } }, { limit: 1 })
    tide.set('n', 1)
    tide.batch(() => [2, 1].forEach((n) => tide.set('n', n)))
    expect(undoAll()).toEqual([{ n: 0 }])
  })

  test('frees older steps, and no step holds untracked data', async () => {
    const { tide, history } = setUpHistory({}, { limit: 2, paths: ['doc'] })
    const refs = Array.from({ length: 10 }, (_, n) => {
      tide.set([], { doc: { n }, cache: { n } })
      return { doc: new WeakRef(tide.get('doc')), cache: new WeakRef(tide.get('cache')) }
    })
    const alive = (name) => refs.flatMap((ref) => ref[name].deref()?.n ?? [])
    // The engine's optimiser may hold on to a closure for a moment.
    await expect
      .poll(() => (gc(), [alive('doc'), alive('cache')]), { timeout: 20_000 })
      .toEqual([[6, 7, 8, 9], [9]])
    expect(history.undo()).toBe(true)
  })
})

describe('paths', () => {
  test('are undone alone when one write changes others too', () => {
    const Doc = Record({ title: '', zoom: 1 })
    const state = Map({ doc: Doc(), ids: Map([[5, 'a']]) })
    const { tide, history } = setUpHistory({ state }, { paths: ['doc.title', 'ids.5', 'ids.5.x'] })
    tide.set([], Map({ doc: Doc({ title: 'New', zoom: 2 }), ids: Map([[5, 'b']]).set(6, 'c') }))
    history.undo()
    expect(tide.get().toJS()).toEqual({ doc: { title: '', zoom: 2 }, ids: { 5: 'a', 6: 'c' } })
    expect([...tide.get('ids').keys()]).toEqual([5, 6])
  })

  test('tell a missing entry from undefined and from a function', () => {
    const { tide, undoAll } = setUpHistory({}, { paths: ['x'] })
    tide.set('x', undefined)
    tide.set('x', () => tick)
    tide.remove('x')
    expect(undoAll()).toStrictEqual([{ x: tick }, { x: undefined }, {}])
  })

  test('do not bring back an untracked parent that has become null', () => {
    const { tide, history } = setUpHistory(
      { state: { user: { bio: '' } } },
      { paths: ['user.bio'] },
    )
    tide.set('user', null)
    expect(history.undo()).toBe(false)
    expect(tide.get()).toEqual({ user: null })
  })

  test('leave alone an untracked parent that no path can write in', () => {
    const { tide, history } = setUpHistory({ state: { doc: null } }, { paths: ['doc.title'] })
    const doc = new (class {
      title = 'Plans'
    })()
    tide.set('doc', doc)
    expect(history.undo()).toBe(false)
    expect(tide.get('doc')).toBe(doc)
    expect(history.getSnapshot().canUndo).toBe(false)
  })

  test('let two histories share a store', () => {
    const { tide, history } = setUpHistory({ state: { a: 0, b: 0 } }, { paths: ['a'] })
    const other = createHistory(tide, { paths: ['b'] })
    tide.set([], { a: 1, b: 1 })
    history.undo()
    expect(tide.get()).toEqual({ a: 0, b: 1 })
    other.undo()
    history.redo()
    expect(tide.get()).toEqual({ a: 1, b: 0 })
  })
})

describe('forgetting', () => {
  function withSteps(actions?) {
    const store = setUpHistory({ state: { n: 0 }, actions })
    for (const n of [1, 2]) store.tide.set('n', n)
    store.history.undo()
    return store
  }

  test('clear drops both directions and keeps the state', () => {
    const { tide, history, undoAll } = withSteps()
    history.clear()
    expect(history.getSnapshot()).toEqual(nothing)
    tide.set('n', 5)
    expect(undoAll()).toEqual([{ n: 1 }])
  })

  test('reset drops them too, and what restarting machines write is no step', () => {
    const m = flow((tide) => createMachine({ entry: () => tide.set('started', true) }))
    const { tide, history } = withSteps({ m })
    tide.reset()
    expect(tide.get()).toEqual({ n: 0, started: true })
    expect(history.getSnapshot()).toEqual(nothing)
  })

  test("nothing from before a handler's own reset can be brought back", async () => {
    function logout(_, { set, reset }) {
      set('n', 9)
      reset()
      set('bye', true)
    }
    const { tide, undoAll } = withSteps({ auth: { logout } })
    await tide.fire('auth.logout')
    expect(undoAll()).toEqual([{ n: 0 }])
  })

  test.each(['history', 'tide'])('stopping the %s ends undo', (name) => {
    const store = withSteps()
    store[name].stop()
    expect([store.history.undo(), store.history.redo()]).toEqual([false, false])
    expect(store.tide.get('n')).toBe(1)
    store.tide.set('n', 7)
    expect(store.history.getSnapshot()).toEqual(nothing)
  })
})

describe('subscribe', () => {
  test('calls the listener only when the snapshot changes, once the batch is over', () => {
    const { tide, history } = setUpHistory({ state: { n: 0 } })
    const seen = []
    const unsubscribe = history.subscribe(() => seen.push([tide.get('n'), history.getSnapshot()]))
    tide.batch(() => [1, 2].forEach((n) => tide.set('n', n)))
    const snapshot = history.getSnapshot()
    tide.set('n', 3)
    expect(history.getSnapshot()).toBe(snapshot)
    history.undo()
    unsubscribe()
    history.undo()
    expect(seen).toEqual([
      [2, { canUndo: true, canRedo: false }],
      [2, { canUndo: true, canRedo: true }],
    ])
  })

  test('reports a listener that throws, and goes on to the next', () => {
    const { tide, history, errors } = setUpHistory()
    const [error, next] = [new Error('listener'), vi.fn()]
    history.subscribe(() => {
      throw error
    })
    history.subscribe(next)
    tide.set('n', 1)
    expect(errors).toEqual([{ error }])
    expect(next).toHaveBeenCalledOnce()
  })

  test('reports the rejection of an async listener', async () => {
    const { tide, history, errors } = setUpHistory()
    const error = new Error('listener')
    history.subscribe(() => Promise.reject(error))
    tide.set('n', 1)
    await vi.waitFor(() => expect(errors).toEqual([{ error }]))
  })

  test("tells the store's subscribers once for an undo, and only those it touches", () => {
    const { tide, history } = setUpHistory({ state: { a: 0, b: 0, c: 0 } })
    tide.batch(() => ['a', 'b'].forEach((path) => tide.set(path, 1)))
    const [whole, other] = [vi.fn(), vi.fn()]
    tide.subscribe([], whole)
    tide.subscribe('c', other)
    history.undo()
    expect([whole.mock.calls.length, other.mock.calls.length]).toEqual([1, 0])
  })
})

test.each([
  [{ limits: 5 }, 'bad-option', 'no option "limits". Did you mean "limit"?'],
  [{ limit: 0 }, 'bad-option', 'limit must be a whole number from 1, not 0'],
  [{ coalesce: '5' }, 'bad-option', 'coalesce must be a number of ms from 0, not "5"'],
  [{ paths: 'todos' }, 'bad-option', 'paths must be an array of paths, not "todos"'],
  [{ paths: [null] }, 'bad-path', 'null is no path'],
  [null, 'bad-option', 'The options of createHistory must be an object'],
])('the options %j are refused', (options, code, message) => {
  const error = thrownBy(() => createHistory(setUp().tide, options))
  expect(error).toMatchObject({ code, message: expect.stringContaining(message) })
})

test('anything but a store is refused', () => {
  expect(thrownBy(() => createHistory({})).message).toContain('The store of createHistory')
})
