import { Buffer } from 'node:buffer'
import { OrderedMap, Record } from 'immutable'
import { createTide } from 'tide-machine'
import { persist } from 'tide-machine/persist'
import { createStore } from 'zustand'
import { createJSONStorage, persist as persistZustand } from 'zustand/middleware'
import { interleave, microseconds, printTable, ROUNDS, times } from '../measure.mjs'

const Todo = Record({ id: '', title: '', done: false })
const records = { Todo }
const todos = (size) =>
  Array.from({ length: size }, (_, n) => ({ id: `id-${n}`, title: `Task ${n}`, done: false }))
const byId = (list) => list.map((todo) => [todo.id, todo])
const toggled = (todo) => ({ ...todo, done: !todo.done })

/** The data, and one small write to it: as an updater of it all, and by its path. */
const shapes = {
  'An object by id': {
    make: (size) => Object.fromEntries(byId(todos(size))),
    update: (all) => ({ ...all, 'id-500': toggled(all['id-500']) }),
    path: 'todos.id-500.done',
  },
  'An array': {
    make: todos,
    update: (all) => all.with(500, toggled(all[500])),
    path: 'todos.500.done',
  },
  'An OrderedMap of Records': {
    make: (size) => OrderedMap(byId(todos(size).map((todo) => Todo(todo)))),
    path: 'todos.id-500.done',
  },
}

/** It reads the text to its end, as a browser's does, so that no work is left undone in a rope. */
function memoryStorage() {
  const items = new Map()
  return {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, text) => void (Buffer.byteLength(text), items.set(key, text)),
    removeItem: (key) => void items.delete(key),
  }
}

let opened = 0

function openTide(storage) {
  const tide = createTide({ state: { todos: null } })
  // A channel of its own, or each store would hear of the others' saves.
  const own = { ...storage, getItem: (key) => storage.getItem(key.replace(/\d+/, '')) }
  own.setItem = (key, text) => storage.setItem(key.replace(/\d+/, ''), text)
  return { tide, ...persist(tide, { key: `bench${opened++}`, storage: own, records, sync: true }) }
}

/** A store that is left open keeps its data, and so slows every collection between the rounds. */
const running = []
const stopAll = () => running.splice(0).forEach((tide) => tide.stop())

async function savingTide(data, storage, ...edit) {
  const { tide, flush } = openTide(storage)
  running.push(tide)
  tide.set('todos', data)
  await flush()
  return { write: () => tide.set(...edit), flush }
}

function savingZustand(data, update) {
  const storage = createJSONStorage(memoryStorage)
  const store = createStore(persistZustand(() => ({ todos: data }), { name: 'bench', storage }))
  return () => store.setState((state) => ({ todos: update(state.todos) }))
}

const flip = (done) => !done

const ms = (run) => microseconds(1000, run)

const beside = []
const growth = []
for (const [name, { make, update, path }] of Object.entries(shapes)) {
  if (update) {
    const zustand = savingZustand(make(10_000), update)
    const byPath = await savingTide(make(10_000), memoryStorage(), path, flip)
    const byUpdater = await savingTide(make(10_000), memoryStorage(), 'todos', update)
    const took = await interleave({
      zustand: () => ms(zustand),
      path: () => ms(() => (byPath.write(), byPath.flush())),
      updater: () => ms(() => (byUpdater.write(), byUpdater.flush())),
    })
    const ratios = [took.path, took.updater].map((own) => times(own / took.zustand))
    beside.push([name, took.zustand, took.path, ratios[0], took.updater, ratios[1]])
    stopAll()
  }

  const [saves, loads] = [{}, {}]
  for (const size of [10_000, 100_000]) {
    const storage = memoryStorage()
    const { write, flush } = await savingTide(make(size), storage, path, flip)
    saves[size] = () => (write(), ms(flush))
    loads[size] = () => ms(() => openTide(storage).tide.stop())
  }
  for (const [job, runs] of Object.entries({ save: saves, load: loads })) {
    // The small size warms the code up for both.
    await interleave({ small: runs[10_000] }, 0)
    const took = await interleave(
      runs,
      Math.min(ROUNDS, job === 'load' ? 3 : 21),
      job === 'load' ? 0 : 3,
    )
    growth.push([
      `${name}: ${job}`,
      took[10_000],
      took[100_000],
      times(took[100_000] / took[10_000]),
    ])
    stopAll()
  }
}

printTable('One small write among 10,000 entries and its save, in Node (ms)', [
  ['Data', "Zustand's persist", 'By its path', 'Ratio', 'By an updater of it all', 'Ratio'],
  ...beside,
])
printTable('Saving after one small write, and loading, in Node (ms)', [
  ['Data', '10,000 entries', '100,000', 'Growth'],
  ...growth,
])
