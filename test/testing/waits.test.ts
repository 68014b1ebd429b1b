import { readFile } from 'node:fs/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import { action, createTide } from 'tide-machine'
import { explore } from 'tide-machine/testing'
import { describe, expect, test } from 'vitest'
import { deferred } from '../support/helpers'
import { failureOf, requests, storeOf } from './support'

const never = () => new Promise(() => {})

test('a chain of promises of any length belongs to its happening', async () => {
  const result = await explore(({ clock, remote }) => {
    const request = remote(() => {})
    async function run() {
      for (let link = 0; link < 3000; link++) await null
      await request()
    }
    const tide = storeOf(clock, { run })
    return { tide, steps: [() => [tide.fire('app.run'), tide.fire('app.run')]] }
  })
  expect(result).toMatchObject({ runs: 6, isComplete: true })
})

test('lazy modules are waited for, whichever loads first', async () => {
  let runs = 0
  const orders = new Set()
  const result = await explore(({ clock, remote }) => {
    const log = []
    const send = remote((name) => log.push(name))
    const lazy = (name, ms) => () =>
      sleep(ms, { run: () => send(name).then(() => log.push(`${name}!`)) })
    const slow = runs++ % 2
    const actions = { a: lazy('a', slow ? 8 : 1), b: lazy('b', slow ? 1 : 8) }
    const tide = createTide({ state: {}, clock, actions })
    return {
      tide,
      steps: [() => [tide.fire('a.run'), tide.fire('b.run')]],
      atRest: () => orders.add(log.join()),
    }
  })
  expect(result).toMatchObject({ runs: 6, isComplete: true })
  expect(orders.size).toBe(6)
})

test('a module that comes through `remote` is as slow as any request', async () => {
  const { message } = await failureOf(({ clock, remote }) => {
    const chunk = remote(() => ({ run: (_, { set }) => set('text', 'first') }))
    const tide = storeOf(clock, () => chunk())
    return {
      tide,
      steps: [() => tide.fire('app.run'), () => tide.set('text', 'second')],
      atRest: () => tide.get('text') === 'second',
    }
  })
  expect(message).toContain('app.run() changes text: "second" → "first"')
})

test('an import that fails only fails its call', async () => {
  const result = await explore(({ clock }) => {
    const tide = storeOf(clock, () => Promise.reject(new Error('offline')))
    return {
      tide,
      steps: [() => void tide.fire('app.run')],
      atRest: () => expect(tide.status('app.run').error.code).toBe('load-failed'),
    }
  })
  expect(result.isComplete).toBe(true)
})

test.each(['always', 'atRest'])('an async %s is awaited before all else', async (check) => {
  const cause = new Error('too late')
  const error = await failureOf((tools) => ({
    ...requests(1)(tools),
    [check]: () => sleep(2).then(() => Promise.reject(cause)),
  }))
  expect(error.cause).toBe(cause)
  expect(error.replay).toBe(check === 'always' ? 'start' : 's h1 a1')
})

test('the scenario may be async', async () => {
  const result = await explore(async (tools) => sleep(1, requests(2)(tools)))
  expect(result).toMatchObject({ runs: 6, isComplete: true })
})

test('a server that does real work acts within one moment', async () => {
  const result = await explore(({ clock, remote }) => {
    const read = remote(() => readFile('package.json', 'utf8'))
    const tide = storeOf(clock, { read: () => read() })
    return { tide, steps: [() => [tide.fire('app.read'), tide.fire('app.read')]] }
  })
  expect(result).toMatchObject({ runs: 6, isComplete: true })
})

test('a server may wait for the clock', async () => {
  const { message } = await failureOf(({ clock, remote }) => {
    const get = remote(() => new Promise((answer) => clock.setTimeout(() => answer(7), 30)))
    return { tide: storeOf(clock, {}), steps: [get], atRest: () => false }
  })
  expect(message).toMatch(
    /3\. After 30 ms, a timer fires\s+its answer is 7\s+4\. The answer arrives/,
  )
})

test('a call may wait for a later step, or for its timeout', async () => {
  const result = await explore(({ clock }) => {
    const dialog = deferred()
    const tide = storeOf(clock, { ask: action({ timeout: 9000 }, () => dialog.promise) })
    return { tide, steps: [() => tide.fire('app.ask'), () => dialog.resolve()] }
  })
  expect(result).toMatchObject({ runs: 2, isComplete: true })
})

describe.concurrent('what never ends is named, with the remedy:', () => {
  test('a call that waits outside, and not its caller', async () => {
    const { message } = await failureOf(({ clock }) => {
      const tide = storeOf(clock, { outer: (_, { fire }) => fire('app.inner', 7), inner: never })
      return { tide, steps: [() => tide.fire('app.outer')] }
    })
    expect(message).toMatch(/^app\.inner\(7\) waits for something outside `remote` and the clock/)
    expect(message).toMatch(/this has not ended:\s+app\.inner\(7\)\nA call may wait only/)
    expect(message).toContain('Wrap what it awaits in `remote`')
  })

  test('a server that never answers, and a timer beyond the horizon', async () => {
    const { message } = await failureOf(({ clock, remote }) => {
      const api = remote({ poll: never })
      clock.setTimeout(() => {}, 7_200_000)
      const tide = storeOf(clock, { poll: () => api.poll() })
      return { tide, steps: [() => tide.fire('app.poll')] }
    })
    expect(message).toContain('The fake server never finishes request 1, poll().')
    expect(message).toContain('A timer is due after 7200000 ms. To fire it, raise `horizon`.')
  })

  test('a call that polls on a real timer', async () => {
    const { message } = await failureOf(({ clock, remote }) => {
      const api = remote({ status() {} })
      async function poll() {
        for (;;) await api.status().then(() => sleep(50))
      }
      const tide = storeOf(clock, { poll })
      return { tide, steps: [() => tide.fire('app.poll')] }
    })
    expect(message).toMatch(/app\.poll\(\) waits for something outside/)
  })

  test('a scenario that awaits a request', async () => {
    const { message } = await failureOf(({ remote }) => remote(() => {})())
    expect(message).toMatch(/^The scenario never ends[^]*must not await a request/)
  })

  test('a check that awaits a request', async () => {
    const { message } = await failureOf(({ clock, remote }) => ({
      tide: storeOf(clock, {}),
      atRest: remote(() => {}),
    }))
    expect(message).toMatch(/^The check `atRest` never ends[^]*read the fake server directly/)
  })

  test('a cycle of requests, in a story of bounded length', async () => {
    const { message } = await failureOf(({ clock, remote }) => {
      const refresh = remote(() => 401)
      async function load() {
        while ((await refresh()) === 401);
      }
      const tide = storeOf(clock, { load })
      return { tide, steps: [() => tide.fire('app.load')] }
    })
    expect(message).toMatch(/^Requests never end[^]*… 1921 more[^]*End the cycle/)
  })
})
