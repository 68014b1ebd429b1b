import { fromJS, List, OrderedMap, Set as ImmutableSet } from 'immutable'
import { action } from 'tide-machine'
import { createHistory } from 'tide-machine/history'
import { describe, expect, it } from 'vitest'
import { manual, tick } from '../support/helpers'
import { savedIn, settleTabs } from './support'
import { agreed, network, openTab, openTabs, storage } from './tabs'

/** What the state ends as when two tabs take turns to write, and neither hears of the other. */
function race(state, ...writes) {
  const tabs = openTabs(2, { state })
  writes.forEach((write, at) => write(tabs[at % 2].tide))
  return agreed(tabs, { state })
}

describe('an edit of a card that the other tab moves', () => {
  const card = { id: 1, text: 'old', tags: [] }
  const edited = { ...card, text: 'new' }
  const edit = (path) => (tab) => tab.set(`${path}.text`, 'new')
  const become = (state) => (tab) => tab.set([], (old) => ({ ...old, ...state }))

  it.each([
    ['list', { a: [card], b: [] }, 'a.0', { a: [], b: [card] }, { a: [], b: [edited] }],
    [
      'table',
      { a: { 1: card }, b: {} },
      'a.1',
      { a: {}, b: { 1: card } },
      { a: {}, b: { 1: edited } },
    ],
    [
      'list, with a new field',
      { a: [card], b: [] },
      'a.0',
      { a: [], b: [{ ...card, at: 5 }] },
      { a: [], b: [{ ...edited, at: 5 }] },
    ],
    [
      'List',
      { a: fromJS([card]), b: List() },
      'a.0',
      { a: List(), b: fromJS([card]) },
      { a: List(), b: fromJS([edited]) },
    ],
  ])('follows it to another %s', async (_, state, path, moved, expected) => {
    expect(await race(state, become(moved), edit(path))).toEqual(expected)
  })

  it('follows it beside a copy, which stays as it was', async () => {
    const state = { a: [card], b: [], selected: card }
    expect(await race(state, become({ a: [], b: [card] }), edit('a.0'))).toEqual({
      a: [],
      b: [edited],
      selected: card,
    })
  })

  it('does not land on a new card with its number', async () => {
    const moved = { a: [], b: [{ ...card, text: 'other' }] }
    const tag = (tab) => tab.set('a.0.tags', ['urgent'])
    expect(await race({ a: [card], b: [] }, become(moved), tag)).toEqual(moved)
  })

  it('does not land on a copy that the editing tab has made', async () => {
    const copyAndEdit = (tab) => (tab.set('b', [card]), edit('a.0')(tab))
    const state = await race({ a: [card], b: [] }, become({ a: [] }), copyAndEdit)
    expect(state).toEqual({ a: [], b: [card] })
  })

  it('follows it also if the edit came first', async () => {
    const state = await race({ a: [card], b: [] }, edit('a.0'), become({ a: [], b: [card] }))
    expect(state).toEqual({ a: [], b: [edited] })
  })

  it.each([
    ['a copy that was there before', card],
    ['another kind of thing with its id', { id: 1, name: 'Ann' }],
  ])('leaves %s alone', async (_, other) => {
    const state = await race({ a: [card], b: [other] }, become({ a: [] }), edit('a.0'))
    expect(state).toEqual({ a: [], b: [other] })
  })
})

it('follows a row by its text where its number has become that of another', async () => {
  const { list } = await race(
    {
      list: [
        { sku: 'apple', n: 1 },
        { sku: 'pear', n: 2 },
      ],
    },
    (tab) => tab.set('list', (all) => all.map((row) => ({ ...row, n: row.n + 1 })).reverse()),
    (tab) => tab.set('list', (all) => all.slice(1)),
  )
  expect(list).toEqual([{ sku: 'pear', n: 3 }])
})

it('keeps one row that both tabs have from the server, and one has marked', async () => {
  const add = (tab) => tab.set('list', (all) => [...all, { id: 48213, text: 'hi', isRead: false }])
  const { list } = await race({ list: [] }, add, add, (tab) => tab.set('list.0.isRead', true))
  expect(list.map(({ id }) => id)).toEqual([48213])
})

it.each([
  ['an object', { title: '', body: '' }, (fields) => (v) => ({ ...v, ...fields }), 'v.title'],
  [
    'a list',
    [{ id: 'a', title: '', body: '' }],
    (fields) => (v) => v.map((row) => ({ ...row, ...fields })),
    'v.0.title',
  ],
])('takes the later write to a field where updaters copy %s', async (_, v, update, path) => {
  const writes = [{ title: 'earlier' }, { title: 'later' }, { body: 'more' }]
  await race({ v }, ...writes.map((fields) => (tab) => tab.set('v', update(fields))))
  expect(openTab({ state: { v } }).tide.get(path)).toBe('later')
})

describe('the undo of the addition that began a collection', () => {
  const toArray = (item) => (list) => [...(list ?? []), item]

  async function undoBeside(state, path, add, write) {
    const tabs = openTabs(2, { state })
    const history = createHistory(tabs[0].tide)
    tabs[0].tide.set(path, add('a'))
    await settleTabs(network, tabs)
    write(tabs[1].tide)
    history.undo()
    return agreed(tabs, { state }, 'v')
  }

  it.each([
    ['an array', {}, 'v.post', toArray, { post: ['b'] }],
    ['an array in place of null', null, 'v', toArray, ['b']],
    ['an array in a new object', {}, 'v.post.list', toArray, { post: { list: ['b'] } }],
    ['a Set', null, 'v', (item) => (set) => (set ?? ImmutableSet()).add(item), ImmutableSet(['b'])],
    [
      'an OrderedMap',
      null,
      'v',
      (key) => (map) => (map ?? OrderedMap()).set(key, 1),
      OrderedMap({ b: 1 }),
    ],
  ])("keeps the other tab's addition to %s", async (_, v, path, add, expected) => {
    expect(await undoBeside({ v }, path, add, (tab) => tab.set(path, add('b')))).toEqual(expected)
  })

  it.each([
    ['an item', (id) => () => [{ id, n: 0 }], 'v.post.0.n'],
    ['an object', (title) => () => ({ title, n: 0 }), 'v.post.n'],
  ])('leaves nothing if the other tab has only edited %s', async (_, add, path) => {
    expect(await undoBeside({ v: {} }, 'v.post', add, (tab) => tab.set(path, 1))).toEqual({})
  })
})

describe('an updater that pushes in place', () => {
  const push = (tab, item) => tab.set('list', (list) => (list.push(item), [...list]))

  it('is kept in an optimistic call while the other tab appends', async () => {
    const { handler, runs } = manual((_, context) => push(context, 1))
    const actions = { a: { b: action({ rollback: true }, handler) } }
    const tabs = [openTab({ state: { list: [] }, actions }), openTab({ state: { list: [] } })]
    tabs[0].tide.fire('a.b')
    push(tabs[1].tide, 2)
    await settleTabs(network, [tabs[1]])
    runs[0].resolve()
    await tick()
    expect((await agreed(tabs, { state: { list: [] } }, 'list')).toSorted()).toEqual([1, 2])
  })

  it('has the time of its own write', async () => {
    const state = () => ({ state: { v: { title: '', body: '' } } })
    const tabs = [openTab(state()), openTab(state())]
    const write = (at, fields) => tabs[at].tide.set('v', (v) => ({ ...Object.assign(v, fields) }))
    write(0, { body: 'text' })
    write(1, { title: 'earlier' })
    write(0, { title: 'later' })
    expect(await agreed(tabs, state(), 'v.title')).toBe('later')
  })

  it('leaves nothing in the first state for a reset to bring back', () => {
    const { tide, pause } = openTab({ state: { list: ['sample'] } })
    push(tide, 'secret')
    pause()
    tide.reset()
    expect([tide.get(), savedIn(storage)]).toEqual([{ list: ['sample'] }, { list: ['sample'] }])
  })
})
