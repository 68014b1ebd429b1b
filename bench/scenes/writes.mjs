import { equal } from 'node:assert/strict'
import { List } from 'immutable'
import { createTide } from 'tide-machine'
import { interleave, microseconds, printTable, times } from '../measure.mjs'

const WRITES = 20_000

function writesAmong(subscribers) {
  const tide = createTide({ state: { rows: List(Array(subscribers).fill(0)) } })
  let [heard, written] = [0, 0]
  for (let index = 0; index < subscribers; index++) tide.subscribe(['rows', index], () => heard++)
  return () =>
    microseconds(WRITES, () => {
      for (let turn = 0; turn < WRITES; turn++) {
        tide.set(['rows', (++written * 7919) % subscribers], written)
      }
      equal(heard, written)
    })
}

const { few, many } = await interleave({ few: writesAmong(100), many: writesAmong(10_000) })
printTable('A write, in Node (µs)', [
  ['100 subscribers', '10,000 subscribers', 'Growth'],
  [few, many, times(many / few)],
])
