import { OrderedMap, Range, Record } from 'immutable'
import { createTide } from 'tide-machine'
import { deserialize, persist, serialize } from 'tide-machine/persist'
import { interleave, microseconds, printTable, times } from '../measure.mjs'

const Todo = Record({ title: '', done: false, added: new Date(0) })
const records = { Todo }
const SIZES = [1_000, 10_000, 100_000]

function stateOf(size) {
  const todo = (n) => [`id-${n}`, Todo({ title: `Task ${n}`, added: new Date(n) })]
  return { todos: OrderedMap(Range(0, size).map(todo)) }
}

/** Each job prepares for a state, and returns what is timed. */
const jobs = {
  '`serialize`': (state) => () => serialize(state, { records }),
  '`deserialize`'(state) {
    const text = serialize(state, { records })
    return () => deserialize(text, { records })
  },
  'A write and `flush`, with `sync`'(state) {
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

const rows = []
for (const [name, prepare] of Object.entries(jobs)) {
  const ms = []
  for (const size of SIZES) {
    const run = prepare(stateOf(size))
    ms.push((await interleave({ run: () => microseconds(1, run) })).run / 1000)
  }
  rows.push([name, ...ms, times(ms[1] / ms[0]), times(ms[2] / ms[1])])
}
const sizes = SIZES.map((size) => size.toLocaleString('en'))
printTable('Saving and loading, in Node (ms)', [
  ['Records', ...sizes, 'Growth to 10,000', 'To 100,000'],
  ...rows,
])
