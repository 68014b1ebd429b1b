// How the cost of saving grows with the data. Build first, then: node --expose-gc bench/serialize.mjs
import { OrderedMap, Range, Record } from 'immutable'
import { createTide } from '../dist/index.js'
import { deserialize, persist, serialize } from '../dist/persist.js'
import { interleave, printTable, times } from './measure.mjs'

const Todo = Record({ title: '', done: false, added: new Date(0) })
const records = { Todo }
const SIZES = [1_000, 10_000, 100_000]

function stateOf(size) {
  const todo = (n) => [`id-${n}`, Todo({ title: `Task ${n}`, added: new Date(n) })]
  return { todos: OrderedMap(Range(0, size).map(todo)) }
}

/** Each job prepares for a state, and returns what is timed. */
const jobs = {
  serialize: (state) => () => serialize(state, { records }),
  deserialize(state) {
    const text = serialize(state, { records })
    return () => deserialize(text, { records })
  },
  'write and flush, with sync'(state) {
    let item
    const storage = { getItem: () => item, setItem: (_, text) => (item = text), removeItem() {} }
    const tide = createTide({ state })
    const { flush } = persist(tide, {
      key: `bench-${state.todos.size}`,
      storage,
      records,
      sync: true,
    })
    return () => {
      tide.set('todos.id-0.done', (done) => !done)
      return flush()
    }
  },
}

/** In ms. Unlike the time on the clock, it does not grow with what else the machine does. */
async function cpuTime(run) {
  globalThis.gc()
  const start = process.cpuUsage()
  await run()
  const { user, system } = process.cpuUsage(start)
  return (user + system) / 1000
}

const rows = []
for (const [name, prepare] of Object.entries(jobs)) {
  const ms = []
  for (const size of SIZES) {
    const run = prepare(stateOf(size))
    ms.push((await interleave({ run: () => cpuTime(run) })).run)
  }
  rows.push([name, ...ms, times(ms[1] / ms[0]), times(ms[2] / ms[1])])
}
const sizes = SIZES.map((size) => size.toLocaleString('en'))
printTable('ms of CPU for this many Records', [
  ['', ...sizes, 'first step', 'second step'],
  ...rows,
])
