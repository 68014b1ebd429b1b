import { equal } from 'node:assert/strict'
import { action, createTide } from 'tide-machine'
import { explore } from 'tide-machine/testing'
import { interleave, microseconds, printTable } from '../measure.mjs'

/** One step sends three requests, whose answers are each written. */
function threeRequests(policy) {
  return ({ clock, remote }) => {
    const api = remote({ double: (number) => number * 2 })
    const handler = async (number, { set }) => set(['doubles', number], await api.double(number))
    const load = policy ? action(policy, handler) : handler
    const tide = createTide({ state: { doubles: {} }, actions: { numbers: { load } }, clock })
    return {
      tide,
      steps: [() => [1, 2, 3].map((number) => tide.fire('numbers.load', number))],
      atRest: () => equal(Object.keys(tide.get('doubles')).length, 3),
    }
  }
}

const ORDERS = 90
const SEARCHES = 10
const timed = (scenario) => () =>
  microseconds(ORDERS * SEARCHES, async () => {
    for (let search = 0; search < SEARCHES; search++) equal((await explore(scenario)).runs, ORDERS)
  })

const results = await interleave(
  {
    'Plain handlers': timed(threeRequests()),
    'With `rollback`': timed(threeRequests({ rollback: true })),
  },
  7,
)
printTable(`\`explore\` on the ${ORDERS} orders of three requests, in Node`, [
  ['Actions', 'Runs a second'],
  ...Object.entries(results).map(([name, time]) => [name, 1e6 / time]),
])
