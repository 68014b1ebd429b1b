import { flow, fromHandler } from 'tide-machine'
import { describe, expect, it, vi } from 'vitest'
import { createMachine } from 'xstate'
import { tick } from '../support/helpers'
import { after, counter, open } from './checkout'
import { memoryStorage, slowStorage } from './support'

const order = (create) =>
  createMachine({
    initial: 'creating',
    states: { creating: { invoke: { src: fromHandler(create), onDone: 'open' } }, open: {} },
  })
const lazyKeyed = (machine) => async () => flow(machine, { key: ({ id }) => id })

describe('a lazy flow that is used during a slow read', () => {
  it('does not send the first request of an instance again', async () => {
    const create = vi.fn(async () => {})
    const [inner, lazy] = [memoryStorage(), lazyKeyed(order(create))]
    const first = open(inner, lazy)
    await first.tide.spawn('flow', { id: 7 })
    await tick()
    first.tide.stop()

    const storage = slowStorage(inner)
    const { tide, errors } = open(storage, lazy)
    const spawned = tide.spawn('flow', { id: 7 })
    await storage.drain()
    const { value } = (await spawned).getSnapshot()
    expect([value, create.mock.calls.length, errors]).toEqual(['open', 1, []])
  })

  it('does not wait for the read if it begins with no request', async () => {
    const { fire } = open(slowStorage(await after(counter, 'up', 'up')), async () => counter)
    expect((await fire('up')).context.n).toBe(1)
  })
})

it.each([
  ['its own', order],
  ["a child's", (create) => createMachine({ invoke: { src: order(create) } })],
])('a lazy flow does not run %s first service again if that ended at once', async (_, make) => {
  const [storage, create] = [memoryStorage(), vi.fn()]
  for (let visit = 0; visit < 2; visit++) {
    const { tide } = open(storage, async () => make(create))
    await tide.load('flow')
    tide.stop()
  }
  expect(create).toHaveBeenCalledOnce()
})

describe('a restart before the flow has resumed', () => {
  const lazy = async () => counter
  const countOf = async ({ tide }, key?) => (await tide.load('flow', key)).getSnapshot().context.n

  it.each([
    ['is not loaded', lazy],
    ['is loaded', counter],
  ])('starts it anew if it %s during a slow read', async (_, module) => {
    const storage = slowStorage(await after(counter, 'up'))
    const app = open(storage, module)
    app.tide.restart('flow')
    await storage.drain()
    expect(await countOf(app)).toBe(0)
  })

  it.each([true, false])('lasts, with a load in that visit: %s', async (isLoaded) => {
    const storage = await after(counter, 'up')
    const app = open(storage, lazy)
    app.tide.restart('flow')
    if (isLoaded) expect(await countOf(app)).toBe(0)
    app.tide.stop()
    expect(await countOf(open(storage, lazy))).toBe(0)
  })

  it.each([
    [1, true, [0, 1]],
    [1, false, [0, 1]],
    [undefined, true, [0, 0]],
    [undefined, false, [0, 0]],
  ])('starts the instances for key %s from their input, with a load: %s', async (...row) => {
    const [key, isLoaded, expected] = row
    const [storage, module] = [memoryStorage(), lazyKeyed(counter)]
    const counts = (app) => Promise.all([1, 2].map((id) => countOf(app, id)))
    const first = open(storage, module)
    for (const id of [1, 2]) {
      await first.tide.spawn('flow', { id })
      await first.tide.fire('flow.up', {}, { key: id })
    }
    first.tide.stop()

    const app = open(storage, module)
    app.tide.restart('flow', key)
    if (isLoaded) expect(await counts(app)).toEqual(expected)
    app.tide.stop()
    expect(await counts(open(storage, module))).toEqual(expected)
  })
})

it('saves a flow that the user sends to its first step during the read', async () => {
  const machine = createMachine({
    initial: 'one',
    on: { cancel: '.one' },
    states: { one: { on: { next: 'two' } }, two: {} },
  })
  const inner = await after(machine, 'next')
  const storage = slowStorage(inner)
  const { fire, tide } = open(storage, machine)
  await fire('cancel')
  await storage.drain()
  tide.stop()
  await storage.drain()
  expect(open(inner, machine).snapshot().value).toBe('one')
})

it('does not send the first request of a flow again because its item was cleared', async () => {
  const [create, storage] = [vi.fn(async () => {}), memoryStorage()]
  const { tide, saving } = open(storage, async () => order(create))
  await tide.load('flow')
  await tick()
  await saving.flush()
  storage.items.clear()
  tide.set('count', 1)
  await saving.flush()
  await tick()
  expect(create).toHaveBeenCalledOnce()
})
