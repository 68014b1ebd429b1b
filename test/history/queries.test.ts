import { action, query } from 'tide-machine'
import { describe, expect, test } from 'vitest'
import { manual, tick } from '../support/helpers'
import { setUpHistory } from './setUpHistory'

const state = { mine: 0, answer: 0, echo: 0 }
const put = ([path, value], { set }) => set(path, value)
const atOnce = (_, { set }) => set('answer', (n) => n + 1)
const later = async (_, context) => atOnce(await tick(), context)

describe.each([
  ['at once', atOnce],
  ['later', later],
])('a query that answers %s', (_, handler) => {
  function setUpQuery(more = {}, options = {}) {
    const actions = { m: { load: query(options, handler), put, ...more } }
    return setUpHistory({ state, actions }, { coalesce: 500 })
  }

  test('makes no step, nor do its subscribers, and leaves redo', async () => {
    const { tide, history } = setUpQuery()
    tide.subscribe('answer', (answer) => tide.set('echo', answer))
    tide.set('mine', 1)
    history.undo()
    await tide.fire('m.load')
    expect(history.getSnapshot()).toEqual({ canUndo: false, canRedo: true })
    history.redo()
    expect(tide.get()).toEqual({ mine: 1, answer: 1, echo: 1 })
  })

  test('is no part of the action that fired it, which stays one step', async () => {
    async function edit(_, { set, fire }) {
      set('mine', 1)
      const loading = fire('m.load')
      tide.set('mine', 2)
      await loading
      set('mine', 3)
    }
    const { tide, undoAll } = setUpQuery({ edit })
    await tide.fire('m.edit')
    expect(undoAll()).toEqual([{ ...state, answer: 1 }])
  })

  test.each([[0], [1]])('is no part of a batch, at place %i in it', async (place) => {
    const { tide, undoAll } = setUpQuery()
    const moves = [() => tide.set('mine', 1), () => tide.fire('m.put', ['echo', 1])]
    tide.batch(() => moves.toSpliced(place, 0, () => tide.fire('m.load')).forEach((move) => move()))
    await tide.settled()
    expect(undoAll()).toEqual([{ ...state, answer: 1 }])
  })

  test('leaves the step of an action that invalidates it', async () => {
    function edit() {
      tide.invalidate('m.load')
      tide.set('mine', 1)
    }
    const { tide, undoAll } = setUpQuery({ edit })
    tide.keepFresh('m.load')
    await tide.fire('m.edit')
    await tide.settled()
    await tick()
    const { answer } = tide.get()
    expect(undoAll()).toEqual([{ ...state, answer }])
  })

  test('does not end a run of coalesced calls', async () => {
    const { tide, undoAll } = setUpQuery()
    tide.fire('m.put', ['mine', 1])
    await tide.fire('m.load')
    tide.fire('m.put', ['mine', 2])
    expect(undoAll()).toEqual([{ ...state, answer: 1 }])
  })

  test('makes no step as it forgets', async () => {
    const forget = (_, { remove }) => remove('answer')
    const { tide, clock, history } = setUpQuery({}, { keep: 10, forget })
    await tide.fire('m.load')
    clock.increment(10)
    expect([tide.get('answer'), history.undo()]).toEqual([undefined, false])
  })
})

test("what a query's own calls write is no step, also after it has ended", async () => {
  const { handler, runs } = manual()
  const load = query({}, (_, { fire }) => void fire('m.store'))
  const { tide, history } = setUpHistory({ state, actions: { m: { load, store: handler } } })
  await tide.fire('m.load')
  runs[0].context.set('answer', 1)
  expect([tide.get('answer'), history.undo()]).toEqual([1, false])
})

test('undo never takes an answer back, in a value or in a list', async () => {
  const post = { title: 'Theirs', tags: ['new', 'a', 'b'] }
  const load = query({}, (_, { set }) => set('post', post))
  const first = { post: { title: 'Old', tags: ['a'] } }
  const { tide, undoAll } = setUpHistory({ state: first, actions: { m: { load } } })
  tide.set('post', { title: 'Mine', tags: ['a', 'b'] })
  await tide.fire('m.load')
  expect(undoAll()).toEqual([{ post: { title: 'Theirs', tags: ['new', 'a'] } }])
})

test('an answer is still no step after a rollback has replayed it', async () => {
  const { handler, runs } = manual()
  const actions = { m: { like: action({ rollback: true }, handler), load: query({}, later) } }
  const { tide, undoAll } = setUpHistory({ state, actions })
  tide.fire('m.like')
  runs[0].context.set('echo', 1)
  tide.set('mine', 1)
  await tide.fire('m.load')
  tide.cancel('m.like')
  expect(undoAll()).toEqual([{ ...state, answer: 1 }])
})
