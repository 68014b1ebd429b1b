import { equal } from 'node:assert/strict'
import { setTimeout } from 'node:timers/promises'
import { QueryClient, QueryObserver } from '@tanstack/query-core'
import { action, createTide, query } from 'tide-machine'
import { interleave, microseconds, printTable, times } from '../measure.mjs'

const FETCHES = 2000
const READERS = 1000
const WRITES = 2000
const FORGOTTEN = 50_000
const HOUR = 3_600_000

let requests = 0
const request = async (id) => ({ id, title: 'A post', likes: requests++ })
const range = (count) => Array.from({ length: count }, (_, index) => index)

/** Posts are filed by hundreds, so that no write copies an object of 10,000 entries. */
const pathOf = (id) => ['posts', Math.floor(id / 100), id % 100]

function tideWith(options) {
  const load = query(options, async (id, { set }) => set(pathOf(id), await request(id)))
  const like = action({ rollback: true }, (_, { set }) => set('likes', (likes) => likes + 1))
  return createTide({ state: { likes: 0, count: 0 }, actions: { post: { load, like } } })
}

// On a server, TanStack Query starts no timer to forget a key unless it is told when.
const optionsOf = (id, staleTime) => ({
  queryKey: ['post', id],
  queryFn: () => request(id),
  staleTime,
  gcTime: 300_000,
})

const libraries = {
  'tide-machine'(fresh) {
    const tide = tideWith({ fresh })
    return {
      fetch: (id) => tide.fire('post.load', id),
      read(id) {
        const ends = [tide.keepFresh('post.load', id), tide.subscribe(pathOf(id), () => {})]
        equal(tide.get(pathOf(id)).id, id)
        return () => ends.forEach((end) => end())
      },
      stop: tide.stop,
    }
  },
  'TanStack Query'(fresh) {
    const client = new QueryClient()
    return {
      fetch: (id) => client.fetchQuery(optionsOf(id, fresh)),
      read(id) {
        const observer = new QueryObserver(client, optionsOf(id, fresh))
        const end = observer.subscribe(() => {})
        equal(observer.getCurrentResult().data.id, id)
        return end
      },
      stop: () => client.clear(),
    }
  },
}

async function fetchAll({ fetch }, count) {
  const before = requests
  for (let id = 0; id < count; id++) await fetch(id)
  equal(requests, before + count)
}

const scenes = {
  'The first fetch of a key': (create) => {
    const library = create(0)
    return microseconds(FETCHES, () => fetchAll(library, FETCHES)).finally(library.stop)
  },
  'A refetch': async (create) => {
    const library = create(0)
    await fetchAll(library, FETCHES)
    return microseconds(FETCHES, () => fetchAll(library, FETCHES)).finally(library.stop)
  },
  'Each of 1,000 readers of cached keys': async (create) => {
    const library = create(HOUR)
    await fetchAll(library, READERS)
    let ends
    const time = await microseconds(READERS, () => void (ends = range(READERS).map(library.read)))
    ends.forEach((end) => end())
    library.stop()
    return time
  },
}

const rows = []
for (const [name, scene] of Object.entries(scenes)) {
  const contenders = Object.entries(libraries).map(([label, create]) => [
    label,
    () => scene(create),
  ])
  const [ours, theirs] = Object.values(await interleave(Object.fromEntries(contenders)))
  rows.push([name, ours, theirs, times(ours / theirs)])
}
printTable('Queries, in Node (µs)', [['Scene', ...Object.keys(libraries), 'Ratio'], ...rows])

const stores = []
async function remembering(count) {
  const tide = tideWith({})
  stores.push(tide)
  await fetchAll({ fetch: (id) => tide.fire('post.load', id) }, count)
  return tide
}
const [few, many] = [await remembering(100), await remembering(10_000)]
const writes = {
  'A plain write': (tide) => tide.set('count', (count) => count + 1),
  'A `rollback` call': (tide) => tide.fire('post.like'),
}
const growth = []
for (const [name, write] of Object.entries(writes)) {
  const on = (tide) => () => microseconds(WRITES, () => range(WRITES).forEach(() => write(tide)))
  const [small, large] = Object.values(await interleave({ few: on(few), many: on(many) }))
  growth.push([name, small, large, times(large / small)])
}
printTable('A write elsewhere, by remembered keys (µs)', [
  ['Write', '100', '10,000', 'Growth'],
  ...growth,
])
stores.forEach((tide) => tide.stop())

let forgotten = 0
const forget = (id, { remove }) => (remove(['kept', id]), forgotten++)
const load = query({ keep: 0, forget }, async (id, { set }) => set(['kept', id], await request(id)))
const tide = createTide({ state: {}, actions: { post: { load } } })

async function heapAfter(from, to) {
  for (let id = from; id < to; id++) {
    const end = tide.keepFresh('post.load', id)
    await tide.fire('post.load', id)
    end()
    if (id % 100 === 0) await setTimeout()
  }
  await setTimeout(10)
  globalThis.gc()
  return process.memoryUsage().heapUsed
}
const before = await heapAfter(0, 1)
const after = await heapAfter(1, FORGOTTEN + 1)
equal(forgotten, FORGOTTEN + 1)
printTable('Memory, in Node', [
  ['After', 'Heap growth (MB)'],
  ['50,000 keys that were used and forgotten', (after - before) / 1e6],
])
