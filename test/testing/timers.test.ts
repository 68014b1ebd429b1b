import { action, createTide, query } from 'tide-machine'
import { explore } from 'tide-machine/testing'
import { afterEach, expect, test, vi } from 'vitest'
import { createMachine } from 'xstate'
import { failureOf, requests, storeOf } from './support'

afterEach(() => void vi.useRealTimers())

test('a timer may fire while a request is open', async () => {
  const outcomes = []
  await explore(({ clock, remote }) => {
    const get = action(
      { timeout: 5000 },
      remote(() => 1),
    )
    const tide = storeOf(clock, { get })
    return {
      tide,
      steps: [() => tide.fire('app.get')],
      atRest: () => outcomes.push(tide.status('app.get').error?.code ?? 'success'),
    }
  })
  expect(outcomes[0]).toBe('success')
  expect(outcomes).toContain('timeout')
})

const timersAt =
  (delays, logs) =>
  ({ clock }) => {
    const log = []
    for (const ms of delays) clock.setTimeout(() => log.push(ms), ms)
    clock.clearTimeout(clock.setTimeout(() => log.push('cleared'), 1))
    return { tide: storeOf(clock, {}), atRest: () => void logs.push(log) }
  }

test('timers fire by their time, up to the horizon', async () => {
  const logs = []
  await explore(timersAt([3_600_001, 3_600_000, 5], logs))
  await explore(timersAt([300, 100, 200], logs), { horizon: 200 })
  expect(logs).toEqual([
    [5, 3_600_000],
    [100, 200],
  ])
})

test('a replay keeps the horizon', async () => {
  const scenario = ({ clock }) => {
    let isDue = false
    clock.setTimeout(() => (isDue = true), 500)
    return { tide: storeOf(clock, {}), atRest: () => isDue }
  }
  const { replay } = await failureOf(scenario, { horizon: 100 })
  expect((await failureOf(scenario, { replay })).replay).toBe(replay)
})

test.each([
  [100, true],
  [101, false],
])('a run with %i timers has isComplete %s', async (count, isComplete) => {
  const logs = []
  expect(await explore(timersAt(Array(count).fill(1), logs))).toMatchObject({ isComplete })
  expect(logs).toHaveLength(isComplete ? 1 : 0)
})

test('a call that waits for its debounce beyond the horizon cuts the run short', async () => {
  const atRest = vi.fn()
  const scenario = ({ clock }) => {
    const tide = storeOf(clock, { save: action({ debounce: 500 }, () => {}) })
    return { tide, steps: [() => tide.fire('app.save')], atRest }
  }
  expect(await explore(scenario, { horizon: 100 })).toMatchObject({ isComplete: false })
  expect(atRest).not.toHaveBeenCalled()
})

test('a watched query goes stale and polls once for each key, and none is forgotten', async () => {
  const forget = vi.fn()
  const counts = new Set()
  const result = await explore(({ clock }) => {
    const loads = []
    const load = query({ every: 1000, fresh: 500, keep: 10, forget }, (key) => void loads.push(key))
    const tide = storeOf(clock, { load })
    return {
      tide,
      steps: [
        () => ['a', 'b'].map((key) => tide.keepFresh('app.load', key)),
        () => tide.fire('app.load', 'c'),
      ],
      atRest: () => counts.add(loads.sort().join()),
    }
  })
  expect(result.isComplete).toBe(true)
  expect(counts).toEqual(new Set(['a,a,b,b,c']))
  expect(forget).not.toHaveBeenCalled()
})

test('retries wait in the same order whatever Math.random gives', async () => {
  const random = vi.spyOn(Math, 'random')
  const scenario = ({ clock, remote }) => {
    const api = remote({ a() {}, b() {} })
    const retried = (send) => action({ retry: 1 }, () => send())
    const tide = storeOf(clock, { a: retried(api.a), b: retried(api.b) })
    return { tide, steps: [() => [tide.fire('app.a'), tide.fire('app.b')]] }
  }
  expect(await explore(scenario, { failures: 1 })).toMatchObject({ isComplete: true })
  expect(random).not.toHaveBeenCalled()
})

test.each([
  ['app.run', { app: { run: action({ debounce: 50 }, () => {}) } }],
  ['app.run', { app: { run: action({ timeout: 50 }, () => {}) } }],
  ['app', { app: createMachine({ on: { run: {} }, after: { 50: {} } }) }],
])('a store without the clock is refused once %s has a timer', async (name, actions) => {
  const error = await failureOf(() => {
    const tide = createTide({ state: {}, actions })
    return { tide, steps: [() => tide.fire('app.run')] }
  })
  expect(error).toMatchObject({ code: 'bad-option' })
  expect(error.message).toBe(
    `"${name}" has a timer that explore cannot fire. Pass the scenario's clock to createTide.`,
  )
})

test('a store without timers needs no clock', async () => {
  const result = await explore(({ remote }) => requests(2)({ remote, clock: undefined }))
  expect(result).toMatchObject({ runs: 6, isComplete: true })
})

test('fake timers change nothing, even if they are on as the module loads', async () => {
  vi.useFakeTimers()
  vi.resetModules()
  const { explore } = await import('tide-machine/testing')
  expect(await explore(requests(3))).toMatchObject({ runs: 90, isComplete: true })
  const sleeping = explore(({ clock }) => {
    const tide = storeOf(clock, { nap: () => new Promise((wake) => setTimeout(wake, 5)) })
    return { tide, steps: [() => tide.fire('app.nap')] }
  })
  await expect(sleeping).rejects.toThrow('app.nap() waits for something outside')
})
