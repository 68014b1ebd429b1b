import { stat } from 'node:fs/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import { action, createTide } from 'tide-machine'
import { explore } from 'tide-machine/testing'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { createMachine, fromPromise } from 'xstate'
import { failureOf, requests, storeOf } from './support'

afterEach(() => void vi.useRealTimers())

const nap = (ms) => new Promise((wake) => setTimeout(wake, ms))

/** The one warning of a search that passes, and does not claim to be complete. */
async function warningOf(scenario) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  expect(await explore(scenario)).toMatchObject({ isComplete: false })
  expect(warn).toHaveBeenCalledOnce()
  return warn.mock.calls[0][0]
}

const invoking = (work) =>
  createMachine({
    initial: 'working',
    states: { working: { invoke: { src: fromPromise(work), onDone: 'done' } }, done: {} },
  })

describe('a wait outside is named, and the search is not complete:', () => {
  test.each([
    ['a timer', () => nap(2), '`setTimeout` for 2 ms'],
    ["Node's timer", () => sleep(2), 'a timer'],
    ['a file', () => stat('package.json'), 'work on a file'],
    ['a digest', () => crypto.subtle.digest('SHA-256', new Uint8Array(1)), 'a digest'],
  ])('for %s, beside an open request and before a cancellation', async (_, wait, what) => {
    const warning = await warningOf(({ clock, remote }) => {
      const get = remote(() => {})
      async function run(_, { set }) {
        await null
        await wait()
        set('done', true)
      }
      const tide = storeOf(clock, { run, get: () => get() })
      return {
        tide,
        steps: [() => [tide.fire('app.get'), tide.fire('app.run', 7)], () => tide.cancel()],
        atRest: () => tide.get('done') === true,
      }
    })
    expect(warning).toMatch(/app\.run\(7\) waits for something outside.*Wrap that in `remote`/)
    expect(warning).toContain(`It starts ${what}`)
    expect(warning).toMatch(/at .*outside\.test\.ts:\d+/)
  })

  test('for a promise that nothing ends, though a timeout ends its call', async () => {
    const warning = await warningOf(({ clock }) => {
      const tide = storeOf(clock, { run: action({ timeout: 50 }, () => new Promise(() => {})) })
      return { tide, steps: [() => tide.fire('app.run')] }
    })
    expect(warning).toContain('app.run() waits for something outside')
  })

  test("for XState's fromPromise, which is not at rest before", async () => {
    const warning = await warningOf(({ clock }) => {
      const actor = () => tide.load('app')
      const tide = storeOf(
        clock,
        invoking(() => nap(30)),
      )
      return { tide, atRest: async () => (await actor()).getSnapshot().matches('done') }
    })
    expect(warning).toContain('It starts `setTimeout` for 30 ms')
  })

  test('for a fake timer that nothing awaits', async () => {
    vi.useFakeTimers()
    const warning = await warningOf(({ clock }) => {
      const tide = storeOf(clock, {})
      return { tide, steps: [() => setTimeout(() => tide.set('toast', ''), 3000)] }
    })
    expect(warning).toContain('Step 1 of 1 waits for something outside')
  })

  test('for a timer that the fake server leaves running', async () => {
    vi.useFakeTimers()
    const warning = await warningOf(({ clock, remote }) => {
      const api = remote({ reserve: () => void setTimeout(() => {}, 60_000) })
      return { tide: storeOf(clock, {}), steps: [api.reserve] }
    })
    expect(warning).toContain("The fake server's reserve waits")
  })

  test('for a timeout that is cleared in time', async () => {
    const warning = await warningOf(({ clock }) => {
      const tide = storeOf(clock, { run: () => clearTimeout(setTimeout(() => {}, 5000)) })
      return { tide, steps: [() => tide.fire('app.run')] }
    })
    expect(warning).toContain('`setTimeout` for 5000 ms')
  })
})

test('a call that a timer outside holds for over a second fails, with the line', async () => {
  vi.useFakeTimers()
  const { message } = await failureOf(({ clock }) => {
    const tide = storeOf(clock, { run: () => nap(1500) })
    return { tide, steps: [() => tide.fire('app.run')] }
  })
  expect(message).toMatch(/app\.run\(\) starts `setTimeout` for 1500 ms\n +at .*outside\.test\.ts/)
})

test('a failed check names the wait that may be its cause', async () => {
  const { message } = await failureOf(({ clock }) => {
    const tide = storeOf(clock, { run: () => nap(1) })
    return { tide, steps: [() => tide.fire('app.run')], atRest: () => false }
  })
  expect(message).toMatch(/It returned false\.\n\napp\.run\(\) waits for something outside/)
})

test('imports, logging, random ids, bodies, checks and the work of the server are no such waits', async () => {
  const result = await explore(async ({ clock, remote }) => {
    await nap(1)
    const get = remote(() => nap(1).then(() => stat('package.json')))
    async function run() {
      console.log('')
      structuredClone([crypto.randomUUID(), crypto.getRandomValues(new Uint8Array(4))])
      await new Response(new Blob(['text'])).text()
      await Response.json(await get().then(String)).json()
    }
    const app = () => import('./support').then(() => sleep(1, { run }))
    const tide = createTide({ state: {}, clock, actions: { app } })
    return { tide, steps: [() => tide.fire('app.run')], always: () => nap(1) }
  })
  expect(result).toMatchObject({ runs: 1, isComplete: true })
})

test("searches that run at once keep their waits apart, and leave the runner's timers", async () => {
  vi.spyOn(console, 'warn').mockImplementation(() => {})
  const timers = [setTimeout, setInterval, AbortSignal.timeout]
  const results = await Promise.all([
    explore(({ clock }) => ({ tide: storeOf(clock, {}), steps: [() => nap(2)] })),
    explore(requests(3)),
  ])
  expect(results.map(({ isComplete }) => isComplete)).toEqual([false, true])
  expect([setTimeout, setInterval, AbortSignal.timeout]).toEqual(timers)
})
