import { action } from 'tide-machine'
import { expect, test } from 'vitest'
import { manual, setUp, tick } from '../support/helpers'

test.each([
  [{ limit: 2 }, [2, 3]],
  [{ limit: 1, concurrency: undefined }, [1, 2]],
  [{ limit: undefined }, [4, 4]],
  [{ limit: 2, concurrency: 'parallel' }, [4, 4]],
])('of four calls under %j, %j have begun before and after one ends', async (options, counts) => {
  const { handler, runs } = manual()
  const { tide } = setUp({ actions: { a: { run: action(options, handler) } } })
  for (let turn = 0; turn < 4; turn++) tide.fire('a.run')
  const before = runs.length
  runs[0].resolve()
  await tick()
  expect([before, runs.length]).toEqual(counts)
})
