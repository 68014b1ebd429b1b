import { action } from 'tide-machine'
import { describe, expect, test } from 'vitest'
import { isFreed, manual, tick } from '../support/helpers'
import { setUpHistory } from './setUpHistory'

/** `start` fires a call that the test writes through and ends by hand. */
function setUpCalls(state, policy, options?) {
  const { handler, runs } = manual()
  const store = setUpHistory({ state, actions: { m: { run: action(policy, handler) } } }, options)
  function start() {
    store.tide.fire('m.run')
    const { context, resolve, reject } = runs.at(-1)
    return {
      set: context.set,
      succeed: () => (resolve(), tick()),
      fail: () => (reject(new Error('down')), tick()),
    }
  }
  return { ...store, start, runs }
}

const add = (amount) => (n) => n + amount
const push = (item) => (list) => [...list, item]

describe('overlapping calls', () => {
  test('are a step each, and the one that wrote last is undone first', () => {
    const { start, undoAll, redoAll } = setUpCalls({ log: [] }, {})
    const [a, b] = [start(), start()]
    a.set('log', push('a1'))
    b.set('log', push('b1'))
    a.set('log', push('a2'))
    expect(undoAll()).toEqual([{ log: ['b1'] }, { log: [] }])
    expect(redoAll()).toEqual([{ log: ['b1'] }, { log: ['a1', 'b1', 'a2'] }])
  })

  test('that take turns at one value still lead back to the start', () => {
    const { start, undoAll, redoAll } = setUpCalls({ title: 'start' }, {})
    const [a, b] = [start(), start()]
    a.set('title', 'a1')
    b.set('title', 'b1')
    a.set('title', 'a2')
    expect(undoAll().map(({ title }) => title)).toEqual(['b1', 'start'])
    expect(redoAll().map(({ title }) => title)).toEqual(['b1', 'a2'])
  })

  test('stay a step each through hundreds of turns', () => {
    const { start, undoAll } = setUpCalls({ a: 0, b: 0 }, {}, { limit: 2 })
    const [a, b] = [start(), start()]
    for (let n = 1; n <= 300; n++) {
      a.set('a', n)
      b.set('b', n)
    }
    expect(undoAll()).toEqual([
      { a: 300, b: 0 },
      { a: 0, b: 0 },
    ])
  })

  test('that take turns without end free old values, and still lead back to the start', async () => {
    const first = { title: '', a: 0, b: 0 }
    const { tide, start, undoAll, redoAll } = setUpCalls(first, {}, { limit: 5 })
    tide.set('title', 'Plans')
    const [a, b] = [start(), start()]
    const freed = await isFreed((payload) => {
      for (let n = 1; n <= 1500; n++) {
        a.set('a', n === 5 ? payload : n)
        b.set('b', n)
      }
    })
    expect(freed).toBe(true)
    expect(undoAll().slice(-2)).toEqual([{ ...first, title: 'Plans' }, first])
    expect(redoAll().at(-1)).toEqual({ title: 'Plans', a: 1500, b: 1500 })
  })

  test('keep what a step dropped by the limit wrote between their writes', () => {
    const { tide, start, undoAll } = setUpCalls({ log: [] }, {}, { limit: 1 })
    const a = start()
    for (const n of [1, 2, 3]) {
      tide.set('log', push(`bare${n}`))
      a.set('log', push(`a${n}`))
    }
    expect(undoAll()).toEqual([{ log: ['bare1', 'bare2', 'bare3'] }])
  })

  test('go on after an undo, and their later writes are a new step', () => {
    const { history, start, undoAll } = setUpCalls({ a: 0, b: 0 }, {})
    const call = start()
    call.set('a', 1)
    history.undo()
    call.set('b', 1)
    expect(history.getSnapshot()).toEqual({ canUndo: true, canRedo: false })
    expect(undoAll()).toEqual([{ a: 0, b: 0 }])
  })
})

describe('a rolled-back call', () => {
  const optimistic = (state = { n: 0 }) => setUpCalls(state, { rollback: true })

  test('makes no step, and gives back the redo that it hid', async () => {
    const { tide, history, start, redoAll } = optimistic()
    tide.set('n', 5)
    history.undo()
    const call = start()
    call.set('n', 1)
    expect(history.getSnapshot()).toEqual({ canUndo: true, canRedo: false })
    await call.fail()
    expect(history.getSnapshot()).toEqual({ canUndo: false, canRedo: true })
    expect(redoAll()).toEqual([{ n: 5 }])
  })

  test('is in none of the states that the steps made meanwhile lead to', async () => {
    const { tide, start, undoAll, redoAll } = optimistic()
    const [a, b] = [start(), start()]
    a.set('n', add(1))
    b.set('n', add(10))
    tide.set('n', add(100))
    await b.succeed()
    await a.fail()
    expect(undoAll()).toEqual([{ n: 10 }, { n: 0 }])
    expect(redoAll()).toEqual([{ n: 10 }, { n: 110 }])
  })

  test('is not kept alive by an undo or redo made meanwhile', async () => {
    const { tide, history, start, redoAll } = optimistic()
    const call = start()
    call.set('n', add(1))
    tide.set('n', add(10))
    tide.set('n', add(100))
    history.undo()
    history.undo()
    history.redo()
    await call.fail()
    expect(tide.get('n')).toBe(10)
    expect(redoAll()).toEqual([{ n: 110 }])
  })

  test('that was undone first is taken out once, and cannot be redone', async () => {
    const { tide, history, start } = optimistic()
    tide.set('n', add(10))
    const call = start()
    call.set('n', add(1))
    history.undo()
    await call.fail()
    expect(tide.get('n')).toBe(10)
    expect(history.getSnapshot()).toEqual({ canUndo: true, canRedo: false })
  })

  test("takes its subscribers' answers out of the history", async () => {
    const { tide, history, start } = optimistic({ n: 0, double: 0 })
    tide.subscribe('n', (n) => tide.set('double', n * 2))
    const call = start()
    call.set('n', 1)
    await call.fail()
    expect(tide.get()).toEqual({ n: 0, double: 0 })
    expect(history.getSnapshot().canUndo).toBe(false)
  })

  test('does not bring back steps that were cleared meanwhile', async () => {
    const { tide, history, start, undoAll } = optimistic()
    tide.set('n', add(1000))
    const call = start()
    call.set('n', add(1))
    tide.set('n', add(10))
    history.clear()
    tide.set('n', add(100))
    await call.fail()
    expect(undoAll()).toEqual([{ n: 1010 }])
  })

  test('does not split the batch that supersedes it', () => {
    const policy = { rollback: true, concurrency: 'latest' }
    const { tide, start, undoAll } = setUpCalls({ n: 0 }, policy)
    start().set('n', 1)
    tide.batch(() => {
      tide.set('a', 1)
      start()
      tide.set('b', 1)
    })
    expect(undoAll()).toEqual([{ n: 0 }])
  })

  test('that succeeds on a retry is one step', async () => {
    const policy = { rollback: true, retry: { times: 1, delay: 5 } }
    const { start, runs, clock, undoAll } = setUpCalls({ n: 0 }, policy)
    const first = start()
    first.set('n', add(1))
    await first.fail()
    clock.increment(5)
    runs[1].context.set('n', add(2))
    expect(undoAll()).toEqual([{ n: 0 }])
  })
})
