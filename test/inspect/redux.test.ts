import { List, Map, Range } from 'immutable'
import { action } from 'tide-machine'
import { connectReduxDevtools } from 'tide-machine/inspect'
import { afterEach, expect, test, vi } from 'vitest'
import { rejection, setUp, thrownBy } from '../support/helpers'
import { installExtension } from './extension'

afterEach(() => vi.unstubAllGlobals())

const todo = {
  add: (title, { set }) => set('todos', (todos) => todos.push(title)),
  tryAdd: action({ rollback: true }, (title, context) => {
    todo.add(title, context)
    throw new Error('Refused')
  }),
}

function connected(options?, state = Map({ todos: List() })) {
  const monitor = installExtension()
  const { tide, errors } = setUp({ state, actions: { todo } })
  return { monitor, tide, errors, stop: connectReduxDevtools(tide, options) }
}

test('each write is sent under the name of its action', async () => {
  const { monitor, tide } = connected({ name: 'Todos' })
  await tide.fire('todo.add', 'Milk')
  await rejection(tide.fire('todo.tryAdd', 'Eggs'))
  tide.set('filter', 'all')
  tide.set('filter', 'all')
  tide.reset()
  expect(monitor.options.name).toBe('Todos')
  expect(monitor.log.map(({ type, json }) => [type, JSON.parse(json).todos])).toEqual([
    ['@@INIT', []],
    ['todo.add', ['Milk']],
    ['todo.tryAdd', ['Milk', 'Eggs']],
    ['todo.tryAdd (rollback)', ['Milk']],
    ['set filter', ['Milk']],
    ['reset', []],
  ])
  expect(monitor.log[1]).toMatchObject({ kind: 'set', path: ['todos'], value: ['Milk'] })
})

test.each(['JUMP_TO_ACTION', 'JUMP_TO_STATE'])('%s gives back the very same values', (type) => {
  const { monitor, tide } = connected()
  const seen = []
  tide.fire('todo.add', 'Milk')
  const past = tide.get()
  tide.fire('todo.add', 'Eggs')
  const present = tide.get()
  tide.subscribe('todos', (todos) => seen.push(todos))

  monitor.jump(1, type)
  expect(tide.get()).toBe(past)
  monitor.jump(-1, type)
  expect(tide.get()).toBe(present)
  expect(tide.actor.getSnapshot().value).toBe('live')
  expect(seen).toEqual([past.get('todos'), present.get('todos')])
  expect(monitor.log).toHaveLength(3)
})

test('a write made while the past is shown lands in the present', () => {
  const { monitor, tide } = connected()
  tide.fire('todo.add', 'Milk')
  monitor.jump(0)
  tide.fire('todo.add', 'Eggs')
  expect(tide.get('todos')).toEqual(List())
  monitor.jump(-1)
  expect(tide.get('todos')).toEqual(List(['Milk', 'Eggs']))
})

test('hidden paths are masked for the monitor and intact after a jump', () => {
  const { monitor, tide } = connected({ hide: ['user.token'] }, { user: { token: 'secret1' } })
  tide.set('user.token', 'secret2')
  tide.set('user', { token: 'secret3' })
  expect(JSON.stringify(monitor.log)).not.toContain('secret')
  monitor.jump(1)
  expect(tide.get('user.token')).toBe('secret2')
})

test('a big state is cut, and a root that is no object is wrapped', () => {
  const { monitor, tide } = connected({}, Range(0, 100_000).toList())
  tide.set([5], -1)
  expect(JSON.parse(monitor.log[1].json).state.at(-1)).toBe('… 99000 more')
  monitor.jump(0)
  expect(tide.get([5])).toBe(5)
})

test('a state that is no longer kept, or unreadable, is an error in the monitor', () => {
  const { monitor, tide } = connected()
  for (let n = 1; n <= 60; n++) tide.set('n', n)
  monitor.jump(-monitor.options.maxAge)
  expect(tide.get('n')).toBe(11)
  monitor.jump(10)
  monitor.dispatch({ type: 'JUMP_TO_STATE' }, '{')
  monitor.dispatch({ type: 'JUMP_TO_STATE' })
  expect(monitor.errors).toEqual(Array(3).fill(expect.stringContaining('not among the last 50')))
  expect(tide.get('n')).toBe(11)
})

test('writes during a pause do not push out the states that the monitor lists', () => {
  const { monitor, tide } = connected()
  tide.set('n', 0)
  monitor.dispatch({ type: 'PAUSE_RECORDING', status: true })
  for (let n = 1; n <= 60; n++) tide.set('n', n)
  monitor.jump(1)
  expect([monitor.log.length, monitor.errors]).toEqual([2, []])
  expect(tide.get('n')).toBe(0)
})

test('ending a pause starts the list again from the present, and returns to it', () => {
  const { monitor, tide } = connected()
  tide.set('n', 1)
  monitor.pause(true)
  tide.set('n', 2)
  monitor.jump(0)
  monitor.pause(false)
  expect(tide.get('n')).toBe(2)
  tide.set('n', 3)
  expect(monitor.log.map(({ json }) => JSON.parse(json).n)).toEqual([2, 3])
  expect(monitor.isPaused).toBe(false)
})

test.each(['COMMIT', 'RESET', 'ROLLBACK'])('after %s the monitor still shows a pause', (type) => {
  const { monitor, tide } = connected()
  monitor.pause(true)
  monitor.jump(0, type)
  tide.set('n', 1)
  expect([monitor.isPaused, monitor.log.length]).toEqual([true, 1])
})

test.each([
  ['Skip', { type: 'DISPATCH', payload: { type: 'TOGGLE_ACTION', id: 1 } }],
  ['Sweep', { type: 'DISPATCH', payload: { type: 'SWEEP' } }],
  ['Reordering', { type: 'DISPATCH', payload: { type: 'REORDER_ACTION' } }],
  ['Import', { type: 'DISPATCH', payload: { type: 'IMPORT_STATE', nextLiftedState: {} } }],
  ['Lock', { type: 'DISPATCH', payload: { type: 'LOCK_CHANGES', status: true } }],
  ['Dispatch', { type: 'ACTION', payload: '{ type: "todo.add" }' }],
])('%s changes nothing, and the monitor is told why', (feature, message) => {
  const { monitor, tide } = connected()
  tide.set('n', 1)
  monitor.post({ type: 'START' })
  monitor.post(message)
  expect(monitor.errors).toEqual([expect.stringContaining(`${feature} is not available`)])
  expect([tide.get('n'), monitor.log.length]).toEqual([1, 2])
})

test('Commit, Revert and Reset start the list again', () => {
  const { monitor, tide } = connected()
  const first = tide.get()
  tide.set('n', 1)
  const committed = tide.get()
  monitor.dispatch({ type: 'COMMIT' })
  expect(monitor.log).toHaveLength(1)
  tide.set('n', 2)
  monitor.jump(0, 'ROLLBACK')
  expect(tide.get()).toBe(committed)
  monitor.dispatch({ type: 'RESET' })
  expect(tide.get()).toBe(first)
  expect(monitor.log.map(({ type }) => type)).toEqual(['@@INIT'])
})

test('closing the monitor or disconnecting returns to the present', () => {
  const { monitor, tide, stop } = connected()
  tide.set('n', 1)
  monitor.jump(0)
  monitor.post({ type: 'STOP' })
  expect(tide.get('n')).toBe(1)
  monitor.jump(0)
  stop()
  stop()
  expect(tide.get('n')).toBe(1)
  tide.set('n', 2)
  expect([monitor.log.length, monitor.listeners.length]).toEqual([2, 0])
})

test('a stopped store disconnects', () => {
  const { monitor, tide } = connected()
  tide.stop()
  expect(monitor.listeners).toEqual([])
})

test.each([undefined, {}])('without the extension it does nothing (window is %j)', (window) => {
  vi.stubGlobal('window', window)
  const { tide, errors } = setUp({})
  const stop = connectReduxDevtools(tide)
  tide.set('n', 1)
  stop()
  expect([tide.get('n'), errors]).toEqual([1, []])
})

test('bad arguments are refused even without the extension', () => {
  const { tide } = setUp({})
  expect(thrownBy(() => connectReduxDevtools({})).message).toContain('createTide returned')
  expect(thrownBy(() => connectReduxDevtools(tide, { name: 5 })).message).toContain('text, not 5')
  expect(thrownBy(() => connectReduxDevtools(tide, { hide: 'a' })).code).toBe('bad-option')
})
