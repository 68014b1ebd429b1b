import { createTide, flow, fromHandler, fromPath } from 'tide-machine'
import { explore } from 'tide-machine/testing'
import { describe, expect, test } from 'vitest'
import { assign, createMachine } from 'xstate'
import { failureOf, storeOf } from './support'

const quietStore = (clock, actions, state = {}) =>
  createTide({ state, clock, actions, onError() {} })
const boom = new Error('boom')
const explode = () => {
  throw boom
}

const door = createMachine({
  initial: 'starting',
  states: {
    starting: { always: 'closed' },
    closed: { on: { open: 'deciding', lock: 'locked' } },
    deciding: { always: 'opened' },
    opened: {
      type: 'parallel',
      states: { light: {}, alarm: { initial: 'off', states: { off: {}, on: {} } } },
    },
    locked: {
      initial: 'once',
      states: { once: { on: { lock: 'twice' } }, twice: {}, last: { type: 'history' } },
    },
  },
})

describe('unreached', () => {
  const doorScenario =
    (module) =>
    ({ clock }) => {
      const tide = quietStore(clock, { door: module })
      return { tide, moves: ['open', 'lock'].map((type) => () => tide.fire(`door.${type}`)) }
    }

  test.each([
    ['a machine', door],
    ['a lazy flow', async () => flow(() => door)],
  ])('lists the states of %s that no run entered, even for a moment', async (_, module) => {
    const { unreached } = await explore(doorScenario(module), { depth: 1 })
    expect(unreached).toEqual(['door.opened.alarm.on', 'door.locked.twice'])
    expect((await explore(doorScenario(module))).unreached).toEqual(['door.opened.alarm.on'])
  })

  test('counts what the scenario passes through before it returns', async () => {
    const { unreached } = await explore(({ clock }) => {
      const tide = quietStore(clock, { door })
      tide.fire('door.lock')
      tide.fire('door.lock')
      return { tide }
    })
    expect(unreached.filter((state) => state.includes('locked'))).toEqual([])
  })
})

describe('a keyed flow', () => {
  const doors =
    (machine, steps) =>
    ({ clock }) => {
      const tide = quietStore(clock, { door: flow(machine, { key: ({ id }) => id, keep: 10 }) })
      return { tide, steps: steps(tide) }
    }

  test('has reached what any of its instances has', async () => {
    const use = (tide, id, type) => () => [
      tide.spawn('door', { id }),
      tide.fire(`door.${type}`, undefined, { key: id }),
    ]
    const { unreached } = await explore(
      doors(door, (tide) => [use(tide, 1, 'open'), use(tide, 2, 'lock')]),
    )
    expect(unreached).toEqual(['door.opened.alarm.on', 'door.locked.twice'])
    expect((await explore(doors(door, () => []))).unreached).toContain('door.starting')
  })

  test('has its crashed instance named', async () => {
    const fragile = createMachine({ after: { 5: { actions: explode } } })
    const { message } = await failureOf(
      doors(fragile, (tide) => [() => tide.spawn('door', { id: 'back' })]),
    )
    expect(message).toMatch(/^The machine door\["back"\] crashes/)
  })
})

describe('unasked, it fails for', () => {
  test('a crash, though the next fire has restarted the machine', async () => {
    const fragile = createMachine({ on: { hit: { actions: assign(explode) }, tap: {} } })
    const { message, cause } = await failureOf(({ clock }) => {
      const tide = quietStore(clock, { fragile })
      return { tide, steps: [() => [tide.fire('fragile.hit'), tide.fire('fragile.tap')]] }
    })
    expect(message).toMatch(/^The machine fragile crashes[^]*It crashes with:\s+boom/)
    expect(cause).toBe(boom)
  })

  test('a crash as the machine starts', async () => {
    const fragile = createMachine({ entry: explode })
    const { cause } = await failureOf(({ clock }) => ({ tide: quietStore(clock, { fragile }) }))
    expect(cause).toBe(boom)
  })

  test('a lost request that a machine has no onError for', async () => {
    const scenario = ({ clock, remote }) => {
      const api = remote({ load() {} })
      const page = createMachine({ invoke: { src: fromHandler(() => api.load()) } })
      return { tide: quietStore(clock, { page }) }
    }
    expect(await explore(scenario)).toMatchObject({ isComplete: true })
    const { message, replay } = await failureOf(scenario, { failures: 1 })
    expect(message).toMatch(/sends request 1, load\(\)[^]*an `onError`/)
    expect(replay).toBe('x1')
  })

  const loops = {
    fires: (tide) => tide.addActions({ app: { run: (_, { fire }) => void fire('app.run') } }),
    subscribers: (tide) => tide.subscribe('n', (n) => tide.set('n', n + 1)),
    'a machine and its path': (tide) =>
      tide.addActions({
        echo: createMachine({
          invoke: { src: fromPath('n', 'changed') },
          on: { changed: { actions: () => tide.set('n', (n) => n + 1) } },
        }),
      }),
  }
  test.each(Object.entries(loops))('a loop of %s', async (_, arm) => {
    const { message, cause } = await failureOf(({ clock }) => {
      const tide = quietStore(clock, { app: { run: (_, { set }) => set('n', 1) } }, { n: 0 })
      arm(tide)
      return { tide, steps: [() => tide.fire('app.run')] }
    })
    expect(cause.code).toBe('loop')
    expect(message.split('\n').length).toBeLessThan(40)
  })
})

test('the story tells of a spawn, with its input', async () => {
  const { message } = await failureOf(({ clock }) => {
    const tide = storeOf(clock, flow(createMachine({}), { key: ({ id }) => id }))
    return { tide, steps: [() => tide.spawn('app', { id: 7 })], atRest: () => false }
  })
  expect(message).toContain('Step 1 of 1\n      spawns app with { id: 7 }\n')
})
