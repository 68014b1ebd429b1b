import { deepEqual, equal } from 'node:assert/strict'
import { createRequire } from 'node:module'
import { setTimeout } from 'node:timers/promises'
import { createElement, memo } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { createTide, flow, fromHandler } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { assign, createMachine } from 'xstate'
import { interleave, printTable, times } from '../measure.mjs'

const [FEW, MANY, TURNS] = [100, 10_000, 50_000]
/** Each round spawns, fires at and dismisses this many at a time, so that the crowd stays near its size. */
const [BATCH, BATCHES] = [20, 8]
const HOUR = 3_600_000

const KINDS = {
  Plain: {},
  'With an `after` timer': { after: { [HOUR]: 'late' } },
  'With a timer and a running service': {
    after: { [HOUR]: 'late' },
    invoke: { src: fromHandler(() => new Promise(() => {})) },
  },
}

function createCrowd(size, waiting) {
  const machine = createMachine({
    context: ({ input }) => ({ id: input, count: 0 }),
    initial: 'waiting',
    on: { add: { actions: assign({ count: ({ context }) => context.count + 1 }) } },
    states: { waiting, late: {} },
  })
  const tide = createTide({ state: {}, actions: { row: flow(machine, { key: (id) => id }) } })
  for (let id = 0; id < size; id++) tide.spawn('row', id)
  return tide
}

/** Gives a contender for each step. The oldest instances go and new ones come, as in a feed. */
function stepsAmong(size, waiting) {
  const tide = createCrowd(size, waiting)
  let oldest = 0
  const steps = {
    spawn: (turn) => tide.spawn('row', oldest + size + turn),
    // Each instance gets one fire, in either crowd: its first costs more, for the status that it keeps.
    fire: (turn) => tide.fire('row.add', undefined, { key: oldest + size / 2 + turn }),
    dismiss: (turn) => tide.dismiss('row', oldest + turn),
  }
  async function round() {
    const ms = { spawn: 0, fire: 0, dismiss: 0 }
    for (let batch = 0; batch < BATCHES; batch++, oldest += BATCH) {
      for (const [name, step] of Object.entries(steps)) {
        const start = performance.now()
        // A refused fire would reject here.
        await Promise.all(Array.from({ length: BATCH }, (_, turn) => step(turn)))
        ms[name] += performance.now() - start
      }
    }
    return ms
  }
  const contender = (name) => async () => ((await round())[name] * 1000) / (BATCH * BATCHES)
  return {
    tide,
    contenders: Object.keys(steps).map((name) => [`${name} ${size}`, contender(name)]),
  }
}

async function measureCosts() {
  const rows = []
  for (const [kind, waiting] of Object.entries(KINDS)) {
    const crowds = [FEW, MANY].map((size) => stepsAmong(size, waiting))
    const cost = await interleave(
      Object.fromEntries(crowds.flatMap(({ contenders }) => contenders)),
    )
    for (const step of ['spawn', 'fire', 'dismiss']) {
      const [few, many] = [cost[`${step} ${FEW}`], cost[`${step} ${MANY}`]]
      rows.push([kind, `\`${step}\``, few, many, times(many / few)])
    }
    for (const { tide } of crowds) tide.stop()
  }
  printTable('The cost of an instance, in Node (µs)', [
    ['Instances', 'Step', 'Among 100', 'Among 10,000', 'Growth'],
    ...rows,
  ])
}

async function measureHeap() {
  const tide = createCrowd(0, KINDS['With a timer and a running service'])
  async function heapAfter(from, to) {
    for (let id = from; id < to; id++) {
      await tide.spawn('row', id)
      equal((await tide.fire('row.add', undefined, { key: id })).context.count, 1)
      tide.dismiss('row', id)
    }
    await setTimeout()
    globalThis.gc()
    return process.memoryUsage().heapUsed
  }
  const before = await heapAfter(0, 1)
  const after = await heapAfter(1, TURNS + 1)
  tide.stop()
  printTable('Memory, in Node', [
    ['After', 'Heap growth (MB)'],
    ['50,000 instances that came and went', (after - before) / 1e6],
  ])
}

function measureRenders() {
  // At run time, because jsdom cannot be bundled.
  const { JSDOM } = createRequire(import.meta.url)('jsdom')
  globalThis.window = new JSDOM().window
  const container = globalThis.window.document.createElement('div')
  const tide = createCrowd(MANY, KINDS.Plain)
  const { useFlow, useFlowKeys } = createHooks(tide)
  const counts = { lists: 0, rows: 0, selectors: 0 }
  const selectCount = ({ context }) => (counts.selectors++, context.count)
  const Row = memo(function Row({ id }) {
    counts.rows++
    return createElement('p', null, useFlow(['row', id], selectCount))
  })
  function List() {
    counts.lists++
    return useFlowKeys('row').map((id) => createElement(Row, { key: id, id }))
  }
  const root = createRoot(container)
  flushSync(() => root.render(createElement(List)))
  Object.assign(counts, { lists: 0, rows: 0, selectors: 0 })
  flushSync(() => void tide.fire('row.add', undefined, { key: 5000 }))
  equal(container.childNodes[5000].textContent, '1')
  printTable('What an event at one of 10,000 rows runs', [
    ['Lists', 'Rows', 'Selectors'],
    Object.values(counts),
  ])
  deepEqual(counts, { lists: 0, rows: 1, selectors: 1 })
  tide.stop()
}

await measureHeap()
await measureCosts()
measureRenders()
