import { execFile } from 'node:child_process'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { build } from 'esbuild'
import { explore } from 'tide-machine/testing'
import { describe, expect, onTestFinished, test } from 'vitest'
import { failureOf, requests, storeOf } from './support'

describe('bad-option', () => {
  test.each([
    [{ failure: 1 }, 'Did you mean "failures"?'],
    [{ failures: -1 }, 'failures must be a whole number from 0'],
    [{ runs: 0 }, 'runs must be a whole number from 1'],
    [{ runs: '5' }, 'runs must be'],
    [{ depth: Infinity }, 'depth must be'],
    [{ horizon: NaN }, 'horizon must be'],
    [{ replay: 'nonsense' }, 'replay must be the text that a failure'],
    [{ replay: '' }, 'replay must be'],
    [{ replay: 5 }, 'replay must be'],
    [null, 'must be an object'],
  ])('is given for the options %j', async (options, text) => {
    const error = await failureOf(requests(1), options)
    expect(error).toMatchObject({ code: 'bad-option', message: expect.stringContaining(text) })
  })

  test.each([
    [{ tide: {} }, 'one that createTide returned'],
    [{ atrest() {} }, 'Did you mean "atRest"?'],
    [{ always: true }, 'always must be a function'],
    [{ steps: () => {} }, 'steps must be an array'],
    [{ steps: [Promise.resolve()] }, 'such as () => tide.fire'],
    [{ moves: [] }, 'at least one function'],
    [{ steps: [], moves: [() => {}] }, 'either steps or moves'],
  ])('is given for a scenario with %o', async (fields, text) => {
    const error = await failureOf(({ clock }) => ({ tide: storeOf(clock, {}), ...fields }))
    expect(error).toMatchObject({ code: 'bad-option', message: expect.stringContaining(text) })
  })

  const shared = storeOf(undefined, {})
  test.each([
    [{}, 'scenario of explore must be a function'],
    [() => {}, 'What a scenario returns must be'],
    [({ remote }) => remote('/api'), 'remote must be an object or a function'],
    [
      (tools) => ({
        ...requests(2)(tools),
        tide: shared,
        steps: undefined,
        moves: [String, String],
      }),
      'Make a new one inside',
    ],
  ])('is given for the scenario %#', async (scenario, text) => {
    const error = await failureOf(scenario)
    expect(error).toMatchObject({ code: 'bad-option', message: expect.stringContaining(text) })
  })
})

test('a step that rejects is no finding, and one that throws is', async () => {
  const cause = new Error('typo')
  const withStep =
    (step) =>
    ({ clock }) => ({ tide: storeOf(clock, {}), steps: [step] })
  expect(await explore(withStep(() => Promise.reject(cause)))).toMatchObject({ isComplete: true })
  const error = await failureOf(withStep(() => expect.fail('typo')))
  expect(error).toMatchObject({ replay: 's', cause: { message: 'typo' } })
})

test('a failed check shows whole the values that Vitest cuts', async () => {
  const list = (last) => [{ title: 'Paint the hull' }, { title: last }]
  const { message } = await failureOf(({ clock }) => ({
    tide: storeOf(clock, {}),
    atRest: () => expect(list('Mend the sail')).toEqual(list('Book a berth')),
  }))
  expect(message).toMatch(/expected: .*"Book a berth".*\n +actual: .*"Mend the sail"/)
})

test('every store on the clock is stopped, however its run ends', async () => {
  const stores = []
  const scenario = (end) => (tools) => {
    const made = requests(2)(tools)
    stores.push(made.tide, storeOf(tools.clock, {}))
    return end(made)
  }
  await explore(scenario((made) => made))
  await failureOf(scenario((made) => ({ ...made, atRest: () => false })))
  await failureOf(scenario(() => expect.fail('no scenario')))
  expect(new Set(stores.map(({ actor }) => actor.getSnapshot().status))).toEqual(
    new Set(['stopped']),
  )
})

test('memory stays level', async () => {
  const heap = []
  let runs = 0
  await explore((tools) => {
    if (++runs % 1200 === 100) {
      globalThis.gc()
      heap.push(process.memoryUsage().heapUsed)
    }
    const made = requests(4)(tools)
    made.tide.set('ballast', Array(1000).fill(runs))
    return made
  })
  // The ballast of the 2,400 runs between would weigh over 9 MB.
  expect(heap[2] - heap[0]).toBeLessThan(2e6)
})

test('it works under node:test, with mocked timers too, and lets the process end', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'tide-explore-'))
  onTestFinished(() => rm(folder, { recursive: true }))
  const outfile = join(folder, 'test.mjs')
  await build({
    entryPoints: ['test/testing/underNode.ts'],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
  })
  const { stdout } = await promisify(execFile)(process.execPath, ['--test-reporter=tap', outfile])
  expect(stdout).toMatch(/# pass 2\n# fail 0/)
})
