import { List, Map } from 'immutable'
import { action, flow, fromHandler } from 'tide-machine'
import { createHistory } from 'tide-machine/history'
import { describe, expect, test } from 'vitest'
import { setup } from 'xstate'
import { manual, setUp, tick } from '../support/helpers'
import { setUpHistory } from './setUpHistory'

const state = { a: 0, b: 0 }
const put = ([path, value], { set }) => set(path, value)

describe('a step', () => {
  test('is one bare write, and undo gives back the very same values', () => {
    const first = Map({ rows: List([1]) })
    const { tide, history, undoAll, redoAll } = setUpHistory({ state: first })
    tide.set('rows.1', 2)
    const second = tide.get()
    tide.remove('rows')
    expect(history.getSnapshot()).toEqual({ canUndo: true, canRedo: false })
    const [back, start] = undoAll()
    expect(back).toBe(second)
    expect(start).toBe(first)
    expect(history.getSnapshot()).toEqual({ canUndo: false, canRedo: true })
    expect(redoAll()).toEqual([second, Map()])
  })

  test('is one batch, with the actions fired in it', () => {
    const { tide, undoAll } = setUpHistory({ state, actions: { m: { put } } })
    tide.batch(() => {
      tide.fire('m.put', ['a', 1])
      tide.set('b', 1)
      tide.fire('m.put', ['b', 2])
    })
    tide.fire('m.put', ['a', 5])
    expect(undoAll()).toEqual([{ a: 1, b: 2 }, state])
  })

  test('is one action with all that it fired, awaited or not, lazy or not', async () => {
    const late = manual()
    async function run(_, { set, fire, tide }) {
      set('a', 1)
      tide.set('a', 2)
      await fire('lazy.put', ['b', 1])
      fire('m.late')
    }
    const actions = { m: { run, late: late.handler }, lazy: async () => ({ put }) }
    const { tide, undoAll } = setUpHistory({ state, actions })
    await tide.fire('m.run')
    late.runs[0].context.set('b', 2)
    expect(undoAll()).toEqual([state])
  })

  test('is one event to a machine, with its actions and services', async () => {
    const save = manual()
    const editor = flow((tide) =>
      setup({ actors: { save: fromHandler(save.handler) } }).createMachine({
        initial: 'idle',
        states: {
          idle: { on: { save: 'saving' } },
          saving: {
            entry: [() => tide.set('a', 1), () => tide.set('a', 2)],
            invoke: { src: 'save', onDone: { target: 'idle', actions: () => tide.set('a', 4) } },
          },
        },
      }),
    )
    const { tide, undoAll } = setUpHistory({ state, actions: { editor: async () => editor } })
    const saved = tide.fire('editor.save')
    await tick()
    tide.set('b', 1)
    save.runs[0].context.set('a', 3)
    save.runs[0].resolve()
    await saved
    expect(undoAll()).toEqual([{ a: 0, b: 1 }, state])
  })

  test('includes what subscribers write and fire in answer', () => {
    const { tide, undoAll } = setUpHistory({ state: { ...state, c: 0 }, actions: { m: { put } } })
    const stops = [
      tide.subscribe('a', (a) => tide.set('b', a)),
      tide.subscribe('b', (b) => tide.fire('m.put', ['c', b])),
    ]
    tide.set('a', 1)
    stops.forEach((stop) => stop())
    expect(undoAll()).toEqual([{ ...state, c: 0 }])
  })

  test('is each later write of a call that has ended', async () => {
    let write
    const listen = (_, { set }) => void (write = set)
    const { tide, undoAll } = setUpHistory({ state, actions: { m: { listen } } })
    await tide.fire('m.listen')
    write('a', 1)
    write('a', 2)
    expect(undoAll()).toEqual([{ a: 1, b: 0 }, state])
  })

  test('is what a failed call wrote, if it does not roll back', async () => {
    const fail = (_, { set }) => (set('a', 1), Promise.reject(new Error('down')))
    const { tide, undoAll } = setUpHistory({ state, actions: { m: { fail } } })
    tide.fire('m.fail')
    await tide.settled()
    expect(undoAll()).toEqual([state])
  })

  test('is the rest of a call that began before the history', () => {
    const { handler, runs } = manual()
    const { tide } = setUp({ state, actions: { m: { run: handler } } })
    tide.fire('m.run')
    runs[0].context.set('a', 1)
    const history = createHistory(tide)
    runs[0].context.set('a', 2)
    runs[0].context.set('b', 2)
    history.undo()
    expect(tide.get()).toEqual({ a: 1, b: 0 })
  })

  test('that is new ends redo, also when it shares a batch with the undo', () => {
    const { tide, history, undoAll } = setUpHistory({ state })
    tide.set('a', 1)
    tide.batch(() => {
      history.undo()
      tide.set('b', 1)
    })
    expect(history.redo()).toBe(false)
    expect(undoAll()).toEqual([state])
  })
})

describe('no step is made, and redo stays,', () => {
  function afterUndo(options?) {
    const first = { a: 0, b: 0, rows: [{ at: new Date(1) }] }
    const store = setUpHistory({ state: first, actions: { m: { put } } }, options)
    store.tide.set('a', 1)
    store.history.undo()
    return store
  }
  const onlyRedo = { canUndo: false, canRedo: true }

  test('by an identical or equal value', () => {
    const { tide, history } = afterUndo()
    tide.set('b', 0)
    tide.set('rows', [{ at: new Date(1) }])
    expect(history.getSnapshot()).toEqual(onlyRedo)
  })

  test('by writes that cancel out', () => {
    const { tide, history } = afterUndo()
    tide.batch(() => [1, 0].forEach((b) => tide.set('b', b)))
    expect(history.getSnapshot()).toEqual(onlyRedo)
  })

  test('by writes to other paths, which undo and redo leave alone', () => {
    const { tide, history } = afterUndo({ paths: ['a'] })
    tide.set([], (tree) => ({ ...tree, b: 7 }))
    expect(history.getSnapshot()).toEqual(onlyRedo)
    history.redo()
    expect(tide.get()).toMatchObject({ a: 1, b: 7 })
  })

  test('by what subscribers write and fire in answer to an undo', async () => {
    const later = async (_, { set }) => (await tick(), set('b', (b) => b + 1))
    const { tide, history } = setUpHistory({ state, actions: { m: { later } } })
    tide.set('a', 1)
    tide.subscribe('a', () => (tide.set('b', 10), tide.fire('m.later')))
    history.undo()
    await tide.settled()
    expect(tide.get()).toEqual({ a: 0, b: 11 })
    expect(history.getSnapshot()).toEqual(onlyRedo)
  })
})

describe('coalesce', () => {
  const actions = { m: { put, other: put, slow: action({ debounce: 300 }, put) } }

  test('merges calls of one action while each follows the last in time', () => {
    const { tide, clock, undoAll } = setUpHistory({ state, actions }, { coalesce: 500 })
    for (const [a, wait] of [400, 499, 500, 0].entries()) {
      tide.fire('m.put', ['a', a + 1])
      clock.increment(wait)
    }
    expect(undoAll()).toEqual([{ a: 3, b: 0 }, state])
  })

  test('counts from the fire, however late the call writes', () => {
    const { tide, clock, undoAll } = setUpHistory({ state, actions }, { coalesce: 350 })
    for (const a of [1, 2]) {
      tide.fire('m.slow', ['a', a])
      clock.increment(320)
    }
    expect(undoAll()).toEqual([state])
  })

  test('does not merge across another step or an undo, but does across untracked writes', () => {
    const options = { coalesce: Infinity, paths: ['a'] }
    const { tide, history, undoAll } = setUpHistory({ state, actions }, options)
    tide.fire('m.put', ['a', 1])
    tide.fire('m.other', ['b', 1])
    tide.fire('m.put', ['a', 2])
    tide.fire('m.other', ['a', 3])
    tide.fire('m.put', ['a', 4])
    history.undo()
    history.redo()
    tide.fire('m.put', ['a', 5])
    expect(undoAll().map(({ a }) => a)).toEqual([4, 3, 2, 0])
  })

  test('is off by default', () => {
    const { tide, undoAll } = setUpHistory({ state, actions })
    for (const a of [1, 2]) tide.fire('m.put', ['a', a])
    expect(undoAll()).toHaveLength(2)
  })

  test('keeps no process alive', () => {
    const timers = []
    const clock = {
      setTimeout: (fn, ms) => (timers.push(setTimeout(fn, ms)), timers.at(-1)),
      clearTimeout,
    }
    const { tide } = setUpHistory({ state, actions, clock }, { coalesce: Infinity })
    tide.fire('m.put', ['a', 1])
    expect(timers.map((timer) => timer.hasRef())).toEqual([false])
  })

  test('leaves no timer behind when the store stops', () => {
    const timers = new Set()
    const clock = {
      setTimeout: (fn) => (timers.add(fn), fn),
      clearTimeout: (fn) => timers.delete(fn),
    }
    const { tide } = setUpHistory({ state, actions, clock }, { coalesce: 500 })
    tide.fire('m.put', ['a', 1])
    expect(timers.size).toBe(1)
    tide.stop()
    expect(timers.size).toBe(0)
  })
})
