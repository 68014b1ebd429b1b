import { readFileSync } from 'node:fs'
import * as I from 'immutable'
import { deserialize } from 'tide-machine/persist'
import { describe, expect, it, vi } from 'vitest'
import { machine, records as sampleRecords, state as sampleState } from '../fixtures/format-1'
import { memoryStorage, savedIn, start, storageWith } from './support'

const Todo = I.Record({ text: '', done: false })
const Task = I.Record({ title: '', done: false })
const old = () =>
  storageWith(
    { todos: I.OrderedMap({ b: Todo({ text: 'Tea' }), a: Todo() }) },
    { records: { Todo } },
  )

describe('a release that adds a default', () => {
  it('gets it in objects and Records at any depth, from its first state', () => {
    const Before = I.Record({ size: 1, font: { name: 'serif' } })
    const Look = I.Record({ size: 1, font: {}, dark: false })
    const saved = { app: { look: Before({ size: 2, font: { name: 'mono' } }), extra: 1 } }
    const look = Look({ dark: true, font: { name: 'serif', bold: true } })
    const { tide, errors } = start(storageWith(saved, { records: { Look: Before } }), {
      state: { app: { look, language: 'en' }, count: 0 },
      records: { Look },
    })
    const loaded = Look({ size: 2, dark: true, font: { name: 'mono', bold: true } })
    expect(tide.get('app.look').toObject()).toEqual(loaded.toObject())
    expect(tide.get()).toMatchObject({ app: { extra: 1, language: 'en' }, count: 0 })
    expect(errors).toEqual([])
  })

  it('keeps a saved Record of another kind than its default', () => {
    const records = { Todo, Task }
    const storage = storageWith({ item: Task({ title: 'a' }) }, { records })
    const { tide } = start(storage, { state: { item: Todo() }, records })
    expect(tide.get('item')).toBeInstanceOf(Task)
  })
})

describe('a release that renames a field of a Record', () => {
  const options = { state: { todos: I.OrderedMap() }, records: { Task } }
  const rename = (todo) => todo.set('$record', 'Task').set('title', todo.get('text'))
  const migrations = { 2: (data) => data.update('todos', (todos) => todos.map(rename)) }

  it('reads the dropped field in a migration, and gets Records back in their order', () => {
    const storage = old()
    const { tide, errors } = start(storage, { ...options, version: 2, migrations })
    expect(tide.get('todos')).toEqual(I.OrderedMap({ b: Task({ title: 'Tea' }), a: Task() }))
    expect([errors, storage.items.size]).toEqual([[], 1])
  })

  it('keeps the former text as a backup if it forgot the migration', () => {
    const storage = old()
    const text = storage.items.get('app')
    const { tide, pause } = start(storage, { ...options, records: { Todo: Task } })
    tide.set('todos.b.done', true)
    pause()
    expect(storage.items.get('app.backup')).toBe(text)
    expect(savedIn(storage, { Todo: Task }).todos.get('b')).toEqual(Task({ done: true }))
  })

  it('is blocked by a migration that leaves a name it does not know', () => {
    const { saving } = start(old(), { ...options, version: 2, migrations: { 2: (data) => data } })
    expect(saving.getSnapshot().error.message).toContain('lacks "Todo"')
  })
})

describe('migrations', () => {
  const step = (n) => vi.fn((data) => data.update('log', (log) => [...log, n]))

  it('run in order from the saved version to the present one, and never again', () => {
    const storage = storageWith({ log: [] }, { version: 2 })
    const migrations = { 2: step(2), 3: step(3), 10: step(10) }
    for (let run = 0; run < 2; run++) {
      const { tide } = start(storage, { state: { log: [] }, version: 10, migrations })
      expect(tide.get('log')).toEqual([3, 10])
    }
    expect(migrations[3]).toHaveBeenCalledOnce()
  })

  it('start from the untouched data if their result could not be saved', () => {
    const storage = storageWith({ log: [] })
    const options = { state: { log: [] }, version: 2, migrations: { 2: step(2) } }
    storage.setItem.mockImplementationOnce(() => {
      throw new Error('full')
    })
    expect(start(storage, options).errors).toHaveLength(1)
    expect(start(storage, options).tide.get('log')).toEqual([2])
  })

  it('do not run on a first start', () => {
    const storage = memoryStorage()
    const options = { state: { log: [] }, version: 2, migrations: { 2: step(2) } }
    start(storage, options).saving.flush()
    expect(start(storage, options).tide.get('log')).toEqual([])
    expect(savedIn(storage)).toEqual({ log: [] })
  })

  it("leave a user's Map alone that has the key $record", () => {
    const tags = I.Map({ $record: 'Todo' })
    const storage = storageWith({ tags, set: I.Set([Todo()]) }, { records: { Todo } })
    const options = { records: { Todo }, version: 2, migrations: { 2: (data) => data } }
    expect(start(storage, options).tide.get()).toEqual({ tags, set: I.Set([Todo()]) })
  })
})

describe('a release that saves fewer paths', () => {
  it('does not load the others, and keeps them for a release that does', () => {
    const saved = { count: 5, todos: I.List([Todo({ text: 'Tea' })]) }
    const storage = storageWith(saved, { records: { Todo } })
    const state = { count: 0, todos: I.List() }
    const { tide, pause, errors } = start(storage, { state, paths: ['count'] })
    expect([tide.get(), errors]).toEqual([{ count: 5, todos: I.List() }, []])
    tide.set('count', 6)
    pause()
    expect(start(storage, { state, records: { Todo } }).tide.get()).toEqual({ ...saved, count: 6 })
  })

  it('may go down to one field of a Record and back', () => {
    const storage = storageWith({ todo: Todo({ text: 'Tea' }) }, { records: { Todo } })
    const state = { todo: Todo() }
    const { tide, pause } = start(storage, { state, paths: ['todo.done'] })
    tide.set('todo.done', true)
    pause()
    expect(tide.get('todo')).toEqual(Todo({ done: true }))
    const wide = start(storage, { state, records: { Todo } }).tide
    expect(wide.get('todo')).toEqual(Todo({ text: 'Tea', done: true }))
  })

  it('erases a path for good in a migration', () => {
    const storage = storageWith({ count: 5, token: 'secret' })
    const migrations = { 2: (data) => data.remove('token') }
    start(storage, { state: { count: 0 }, paths: ['count'], version: 2, migrations })
    expect(savedIn(storage)).toEqual({ count: 5 })
  })

  it('saves a path whose parent comes and goes', () => {
    const storage = memoryStorage()
    const options = { state: { user: null }, paths: ['user.name'] }
    const { tide, pause } = start(storage, options)
    tide.set('user', { name: 'Ann', token: 'secret' })
    pause()
    expect(start(storage, options).tide.get()).toEqual({ user: { name: 'Ann' } })
    tide.set('user', null)
    pause()
    expect(start(storage, options).tide.get()).toEqual({ user: null })
  })
})

it('is blocked, with sync off too, once a newer version has saved in another tab', () => {
  const storage = storageWith({ count: 5 })
  const { tide, saving, pause } = start(storage, { state: { count: 0 } })
  start(storage, { state: { count: 0 }, version: 2 })
  tide.set('count', 6)
  pause()
  expect([saving.getSnapshot().status, savedIn(storage).count]).toEqual(['blocked', 5])
})

describe('the sample of format 1', () => {
  const text = readFileSync(new URL('../fixtures/format-1.json', import.meta.url), 'utf8')

  it('opens with deserialize', () => {
    expect(deserialize(text, { records: sampleRecords })).toEqual(sampleState)
  })

  it('opens with persist, its flow too', async () => {
    const options = { records: sampleRecords, actions: { order: machine }, flows: ['order'] }
    const { tide, errors } = start(memoryStorage({ app: text }), {
      ...options,
      version: 3,
      sync: true,
    })
    expect([tide.get(), errors]).toEqual([sampleState, []])
    expect(tide.get('todos').keySeq().toArray()).toEqual(['b', 7, 'a'])

    const { value, context } = await tide.fire('order.back')
    expect([value, context.since]).toEqual([{ form: 'card' }, new Date(86_400_000)])
    expect(context.lamp.getSnapshot().value).toBe('on')
  })
})
