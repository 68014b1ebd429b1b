import { equal } from 'node:assert/strict'
import { setTimeout } from 'node:timers/promises'
import { action, createTide, fromHandler } from 'tide-machine'
import { createMachine } from 'xstate'
import { printTable } from '../measure.mjs'

const TURNS = 50_000
const counts = { calls: 0, keys: 0, subscriptions: 0, restarts: 0 }

const work = {
  plain: async () => counts.calls++,
  keyed: action({ concurrency: 'queue', key: (id) => id, rollback: true }, async (id, { set }) => {
    set('last', id)
    counts.keys++
  }),
}
const machine = createMachine({
  invoke: { src: fromHandler(() => new Promise(() => counts.restarts++)) },
})
const tide = createTide({ state: {}, actions: { work, machine } })

async function heapAfter(from, to) {
  for (let turn = from; turn < to; turn++) {
    const unsubscribe = tide.subscribe(['rows', turn], () => counts.subscriptions++)
    tide.set(['rows', turn], turn)
    unsubscribe()
    tide.remove(['rows', turn])
    await tide.fire('work.plain')
    await tide.fire('work.keyed', turn)
    tide.restart('machine')
  }
  await setTimeout()
  globalThis.gc()
  return process.memoryUsage().heapUsed
}

const before = await heapAfter(0, 1)
const after = await heapAfter(1, TURNS + 1)
for (const name of ['calls', 'keys', 'subscriptions']) equal(counts[name], TURNS + 1)
equal(counts.restarts, TURNS + 2)
printTable('Memory, in Node', [
  ['After', 'Heap growth (MB)'],
  ['50,000 each of calls, keys, subscriptions and module restarts', (after - before) / 1e6],
])
