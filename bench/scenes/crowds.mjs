import { equal } from 'node:assert/strict'
import { action, createTide } from 'tide-machine'
import { interleave, microseconds, printTable, ROUNDS, times } from '../measure.mjs'

const CALLS = 10_000

/** Makes the same number of calls whatever their crowd, so that only the number in flight differs. */
function inCrowdsOf(size, options) {
  let gate
  async function handler(_, { set }) {
    await gate
    set('count', (count) => count + 1)
  }
  const run = options ? action(options, handler) : handler
  const tide = createTide({ state: { count: 0 }, actions: { crowd: { run } } })
  return () =>
    microseconds(CALLS, async () => {
      tide.set('count', 0)
      for (let made = 0; made < CALLS; made += size) {
        let open
        gate = new Promise((resolve) => (open = resolve))
        for (let turn = 0; turn < size; turn++) tide.fire('crowd.run')
        equal(tide.status('crowd.run').pending, size)
        open()
        await tide.settled()
      }
      equal(tide.get('count'), CALLS)
    })
}

const rows = []
for (const [name, options] of [['Parallel'], ['Queued', { concurrency: 'queue' }]]) {
  const crowds = { few: inCrowdsOf(1000, options), many: inCrowdsOf(10_000, options) }
  const { few, many } = await interleave(crowds, Math.ceil(ROUNDS / 2))
  rows.push([name, few, many, times(many / few)])
}
printTable('The cost of a call, in Node (µs)', [
  ['Calls', '1,000 in flight', '10,000 in flight', 'Growth'],
  ...rows,
])
