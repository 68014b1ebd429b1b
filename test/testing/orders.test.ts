import { explore } from 'tide-machine/testing'
import { describe, expect, test } from 'vitest'
import { failureOf, requests, storeOf } from './support'

describe('the search', () => {
  test.each([
    [1, 1],
    [2, 6],
    [3, 90],
    [4, 2520],
  ])('runs each order of %i independent requests once', async (count, runs) => {
    const orders = []
    expect(await explore(requests(count, orders))).toEqual({
      runs,
      isComplete: true,
      unreached: [],
    })
    expect(orders).toHaveLength(runs)
    expect(new Set(orders).size).toBe(runs)
  })

  test('begins with the ordinary order', async () => {
    const orders = []
    await explore(requests(2, orders))
    expect(orders[0]).toBe('handled 0, answered 0, handled 1, answered 1')
  })

  test('loses a request before and after the server acts', async () => {
    const orders = []
    await explore(requests(1, orders), { failures: 1 })
    expect(orders).toEqual(['handled 0, answered 0', 'lost 0', 'handled 0, lost 0'])
  })

  // With one loss: 2 requests × (3 orders if lost before + 6 if after). With two: 2 + 3 + 3 + 6.
  test.each([
    [1, 6 + 18],
    [2, 6 + 18 + 14],
    [Infinity, 38],
  ])('loses at most %d of two requests in a run', async (failures, runs) => {
    const orders = []
    expect(await explore(requests(2, orders), { failures })).toMatchObject({ runs })
    expect(new Set(orders).size).toBe(runs)
  })

  test('keeps the steps in order, each at any moment', async () => {
    const orders = new Set()
    const { runs } = await explore(({ clock, remote }) => {
      let log = ''
      const request = remote(() => void (log += 'h'))
      return {
        tide: storeOf(clock, {}),
        steps: [() => ((log += '1'), request().then(() => (log += 'a'))), () => (log += '2')],
        atRest: () => orders.add(log),
      }
    })
    expect(runs).toBe(3)
    expect(orders).toEqual(new Set(['1ha2', '1h2a', '12ha']))
  })

  test.each([
    [undefined, 4, 16],
    [2, 2, 4],
  ])('makes every sequence of moves for the depth %s', async (depth, length, runs) => {
    const orders = new Set<string>()
    const result = await explore(
      ({ clock }) => {
        let log = ''
        const moves = [() => (log += 'a'), () => (log += 'b')]
        return { tide: storeOf(clock, {}), moves, atRest: () => orders.add(log) }
      },
      { depth },
    )
    expect(result).toMatchObject({ runs, isComplete: true })
    expect([...orders].map((order) => order.length)).toEqual(Array(runs).fill(length))
  })
})

describe('the budget', () => {
  test.each([
    [1, false],
    [89, false],
    [90, true],
  ])('of %i runs for 90 orders is kept, with isComplete %s', async (runs, isComplete) => {
    const orders = []
    expect(await explore(requests(3, orders), { runs })).toMatchObject({ runs, isComplete })
    expect(orders).toHaveLength(runs)
  })

  test('ends with a sample, which is the same each time', async () => {
    const [first, second, longer] = [[], [], []]
    await explore(requests(5, first), { runs: 100 })
    await explore(requests(5, second), { runs: 100 })
    await explore(requests(5, longer), { runs: 200 })
    expect(second).toEqual(first)
    expect(longer.slice(0, 50)).toEqual(first.slice(0, 50))
    expect(first.slice(50).filter((order) => !longer.includes(order)).length).toBeGreaterThan(25)
  })

  test('finds by its sample what is far from the ordinary order, and tells only what matters', async () => {
    const { message, replay } = await failureOf(
      ({ clock }) => {
        let [gold, noise] = [0, 0]
        return {
          tide: storeOf(clock, {}),
          moves: { idle: () => noise++, hum: () => noise++, dig: () => gold++ },
          always: () => expect(gold).toBeLessThan(6),
        }
      },
      { depth: 14, runs: 200 },
    )
    expect(replay).toBe('m3 m3 m3 m3 m3 m3')
    expect(message).toContain(' 6. Move 6 (dig)')
  })
})

describe('a replay', () => {
  test('runs its one order, without the options of the search', async () => {
    const orders = []
    const result = await explore(requests(2, orders), { replay: 's h2 x2 h1 a1' })
    expect(result).toMatchObject({ runs: 1, isComplete: false })
    expect(orders).toEqual(['handled 1, lost 1, handled 0, answered 0'])
  })

  test('says where it does not fit', async () => {
    const error = await failureOf(requests(1), { replay: 's h1 h2' })
    expect(error.code).toBe('bad-option')
    expect(error.message).toMatch(/2\. The server handles[^]*"h2"[^]*remove the option replay/)
  })

  test('is given for a failure before anything has happened', async () => {
    const scenario = ({ clock }) => ({ tide: storeOf(clock, {}), always: () => false })
    const { replay, message } = await failureOf(scenario)
    expect((await failureOf(scenario, { replay })).message).toBe(message)
  })
})

describe('a scenario that does not repeat itself', () => {
  test('is named when a failure does not come again', async () => {
    let checks = 0
    const { message, cause } = await failureOf((tools) => ({
      ...requests(2)(tools),
      atRest: () => expect(++checks).not.toBe(3),
    }))
    expect(message).toMatch(/^The scenario does not repeat itself[^]*did not fail in that way/)
    expect(cause.name).toBe('AssertionError')
  })

  test('is named when it makes other requests, with both ways', async () => {
    let runs = 0
    const { message } = await failureOf((tools) => requests(runs++ ? 1 : 2)(tools))
    expect(message).toContain('Next could come: the server handles get.')
    expect(message).toContain('it was: the server handles get, or the server handles get.')
  })

  test('is named when its server is shared between the runs', async () => {
    const server = { likes: 0, like: () => ++server.likes }
    const { message } = await failureOf(({ clock, remote }) => {
      const { like } = remote(server)
      return { tide: storeOf(clock, {}), steps: [like, like], atRest: () => server.likes === 2 }
    })
    expect(message).toMatch(
      /does not repeat itself[^]*passed when it was run first[^]*inside the scenario/,
    )
  })
})
