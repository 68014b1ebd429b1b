import { fromJS, List, Map } from 'immutable'
import { action, fromHandler } from 'tide-machine'
import { Actions, init } from 'tide-machine/classic'
import { createHistory } from 'tide-machine/history'
import { persist } from 'tide-machine/persist'
import { expect, test, vi } from 'vitest'
import { createMachine } from 'xstate'
import { manual, rejection } from '../support/helpers'
import { tideWith } from './setUp'

test("the state is the store machine's context, and either side sees the other's writes", () => {
  const tide = tideWith({ n: 0 })
  const listener = vi.fn()
  tide.store.subscribe('n', listener)
  tide.mutate('n', 1)
  tide.setState(Map({ n: 2 }))
  tide.store.set('n', 3)
  expect(listener.mock.calls.map(([n]) => n)).toEqual([1, 2, 3])
  expect(tide.get('n')).toBe(3)
  expect(tide.store.actor.getSnapshot().context.state).toBe(tide.state)
})

test('an inspector sees a fire as a call, and its write with its path and action', async () => {
  const events = []
  const tide = tideWith({ user: { name: '' } }, { inspect: (event) => events.push(event) })
  init(tide, { user: { rename: async (name, { set }) => set('user.name', await name) } })
  await tide.fire('user.rename', 'Ada')
  tide.mutate('user.name', 'Grace')
  const actors = events.filter(({ type }) => type === '@xstate.actor')
  expect(actors.map(({ actorRef }) => actorRef.id)).toEqual(['store', 'user', 'user.rename'])
  const writes = events.filter(
    ({ type, event }) => type === '@xstate.event' && event.type === 'tide.write',
  )
  expect(writes.slice(1).map(({ event }) => [event.path, event.action])).toEqual([
    [['user', 'name'], 'user.rename'],
    [['user', 'name'], undefined],
  ])
})

test('the store fires a classic module with the classic context, and has its status', async () => {
  const tide = tideWith({})
  init(tide, { old: { run: (_, context) => context.tide === tide } })
  expect(await tide.store.fire('old.run')).toBe(true)
  expect(tide.store.status('old.run')).toMatchObject({ status: 'success', data: true })
})

test('a module moved to the store gets the modern context, inside the same middleware', async () => {
  const tide = tideWith({})
  const names = []
  init(tide, { todo: { run: () => 'old' } }, [(handler, name) => (names.push(name), handler)])
  tide.store.addActions({ todo: { run: (_, context) => context } })
  const context = await tide.fire('todo.run')
  expect(context.tide).toBe(tide.store)
  expect(context.signal).toBeInstanceOf(AbortSignal)
  expect(names).toEqual(['todo.run'])
})

test('a machine given to init is a module, and its services get the modern context', async () => {
  const src = fromHandler((_, { remove }) => remove('n'))
  const states = { idle: { on: { go: 'busy' } }, busy: { invoke: { src, onDone: 'idle' } } }
  const tide = tideWith({ n: 1 })
  init(tide, { flow: createMachine({ initial: 'idle', states }) })
  expect((await tide.fire('flow.go')).value).toBe('idle')
  expect(tide.state).toEqual(Map())
})

test('a rollback takes out its own writes and keeps the classic ones made meanwhile', async () => {
  const tide = tideWith({ likes: 0, name: '', gone: 1, log: [], rows: {} })
  const { handler, runs } = manual((_, { set }) => {
    set('likes', 1)
    set('rows.new', Map({ title: '' }))
    set('log', (log) => log.push('liked'))
  })
  tide.store.addActions({ post: { like: action({ rollback: true }, handler) } })
  const liking = tide.store.fire('post.like')
  tide.mutate('name', 'Ada')
  tide.updateState((state) => state.remove('gone').setIn(['rows', 'new', 'title'], 'Hi'))
  tide.mutate('added', true)
  tide.updateState((state) => state.update('log', (log) => log.push('renamed')))
  runs[0].reject(new Error('offline'))
  await rejection(liking)
  const log = ['liked', 'renamed']
  expect(tide.state).toEqual(fromJS({ likes: 0, name: 'Ada', added: true, log, rows: {} }))
})

/** The state after `optimistic` is rolled back, when `write` came in between. */
async function afterRollback(data, optimistic, write) {
  const tide = tideWith(data)
  const { handler, runs } = manual((_, { set }) => optimistic(set))
  tide.store.addActions({ post: { like: action({ rollback: true }, handler) } })
  const liking = tide.store.fire('post.like')
  write(tide)
  runs[0].reject(new Error('offline'))
  await rejection(liking)
  return tide.state.toJS()
}

const rename = (post) => post.set('name', 'Ada')
const postActions = (tide) => Object.assign(new Actions(tide), { namespace: ['post'] })

test.each([
  ['an updater of mutate', (tide) => tide.mutate('post', rename)],
  ['updateState below a namespace', (tide) => postActions(tide).updateState(rename)],
  ['setState below a namespace', (tide) => postActions(tide).setState(rename(tide.get('post')))],
  [
    'updateState without one',
    (tide) => new Actions(tide).updateState((it) => it.update('post', rename)),
  ],
])('%s does not carry a rolled-back value along', async (_, write) => {
  const state = await afterRollback(
    { post: { likes: 0, name: '' } },
    (set) => set('post.likes', 1),
    write,
  )
  expect(state).toEqual({ post: { likes: 0, name: 'Ada' } })
})

test('a value given to mutate is replayed whole', async () => {
  const clear = (tide) => tide.mutate('rows', Map())
  const state = await afterRollback({ rows: { a: 1 } }, (set) => set('rows', Map({ b: 2 })), clear)
  expect(state).toEqual({ rows: {} })
})

test.each([
  ['null', null, Map({ n: 1 }), 'n'],
  ['a shorter list', [], List([1, 2]), 1],
])(
  'a change inside what a rollback turns to %s is left out, and the rest is kept',
  async (_, first, optimistic, key) => {
    const state = await afterRollback(
      { part: first, theme: 'light' },
      (set) => set('part', optimistic),
      (tide) => tide.updateState((it) => it.setIn(['part', key], 5).set('theme', 'dark')),
    )
    expect(state).toEqual({ part: first, theme: 'dark' })
  },
)

test("undo takes back a classic fire's writes as one step, and a bare write as another", async () => {
  const tide = tideWith({ a: 0, b: 0 })
  init(tide, { m: { both: async (n, { set }) => (set('a', n), set('b', await n)) } })
  const history = createHistory(tide.store)
  await tide.fire('m.both', 1)
  tide.updateState((state) => state.set('c', 2))
  history.undo()
  expect(tide.state).toEqual(Map({ a: 1, b: 1 }))
  history.undo()
  expect(tide.state).toEqual(Map({ a: 0, b: 0 }))
})

test('classic writes are saved, and one made before a slow read ends keeps the saved data', async () => {
  const items = {}
  const storage = {
    getItem: async (key) => items[key] ?? null,
    setItem: async (key, text) => void (items[key] = text),
    removeItem: async (key) => void delete items[key],
  }
  async function visit(write) {
    const tide = tideWith({ name: '', theme: 'light' })
    const saving = persist(tide.store, { key: 'app', storage })
    write(tide)
    await saving.ready
    await saving.flush()
    saving.stop()
    return tide.state
  }
  await visit((tide) => tide.mutate('name', 'Ada'))
  const state = await visit((tide) => tide.setState(tide.state.set('theme', 'dark')))
  expect(state).toEqual(Map({ name: 'Ada', theme: 'dark' }))
  const later = await visit((tide) => new Actions(tide).updateState((it) => it.set('theme', 'dim')))
  expect(later).toEqual(Map({ name: 'Ada', theme: 'dim' }))
})
