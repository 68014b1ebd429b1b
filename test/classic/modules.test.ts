import { flow } from 'tide-machine'
import { addActions, init } from 'tide-machine/classic'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { createMachine } from 'xstate'
import { rejection, thrownBy } from '../support/helpers'
import { tideWith } from './setUp'

function fired(modules, middleware?) {
  const tide = tideWith({ n: 0 })
  init(tide, modules, middleware)
  return tide
}

const members = (_, context) => Object.keys(context).join()
const FORMS = [
  ['an object', (module) => module],
  ['a promise', (module) => Promise.resolve(module)],
  ['an import', (module) => async () => module],
  ['a require', (module) => () => module],
]

describe.each(FORMS)('a module given as %s', (_, give) => {
  test('has its named handlers beside a default export, and those of that too', async () => {
    const file = { members, both: () => 'named', default: { both: () => 'default', own: () => 1 } }
    const { fire } = fired({ m: give(file) })
    const results = await Promise.all(['m.members', 'm.both', 'm.own'].map((name) => fire(name)))
    expect(results).toEqual(['get,set,tide', 'named', 1])
  })

  test('is the machine or flow that it exports by default', async () => {
    const machine = createMachine({ initial: 'off', states: { off: { on: { go: 'on' } }, on: {} } })
    const { fire } = fired({
      a: give({ members, default: machine }),
      b: give({ members, default: flow(() => machine) }),
    })
    expect([(await fire('a.go')).value, (await fire('b.go')).value]).toEqual(['on', 'on'])
  })

  test('gets the modern context where the very same object is given to the store', async () => {
    const module = { members }
    const tide = fired({ moved: give(module), stays: give(module) })
    await tide.fire('moved.members')
    tide.store.addActions({ moved: give(module) })
    expect(await tide.fire('moved.members')).toContain('remove')
    expect(await tide.fire('stays.members')).toBe('get,set,tide')
  })

  test('runs a handler that is replaced on it later, as a spy is', async () => {
    const module = { run: () => 'real' }
    const tide = fired({ m: give(module) })
    await tide.fire('m.run')
    module.run = () => 'spy'
    expect(await tide.fire('m.run')).toBe('spy')
  })
})

describe('a function that returns its module at once', () => {
  test('is called at the first fire, which runs before it returns', () => {
    const load = vi.fn(() => ({ add: (by, { set }) => set('n', (n) => n + by) }))
    const tide = fired({ m: load })
    expect(load).not.toHaveBeenCalled()
    tide.fire('m.add', 1)
    expect(tide.get('n')).toBe(1)
    tide.fire('m.add', 2)
    expect([tide.get('n'), load.mock.calls.length]).toEqual([3, 1])
  })

  test('makes the first fire throw as that of a loaded module does', () => {
    expect(thrownBy(() => fired({ m: () => ({}) }).fire('m.nope')).code).toBe('unknown-action')
  })

  test('keeps the order of a fire that the store made first', async () => {
    const order = []
    const tide = fired({ m: () => ({ push: (n) => order.push(n) }) })
    await Promise.all([tide.store.fire('m.push', 1), tide.fire('m.push', 2)])
    expect(order).toEqual([1, 2])
  })

  test('fails the fire if it throws, and is tried again', async () => {
    const cause = new Error('missing')
    const load = vi.fn(() => ({ run: () => 1 }))
    load.mockImplementationOnce(() => {
      throw cause
    })
    const tide = fired({ m: load })
    expect(await rejection(tide.fire('m.run'))).toMatchObject({ code: 'load-failed', cause })
    expect(await tide.fire('m.run')).toBe(1)
  })
})

test.each([[['FinalizationRegistry']], [['FinalizationRegistry', 'WeakRef']]])(
  'init and addActions work on an engine without %j',
  async (names) => {
    onTestFinished(() => void vi.unstubAllGlobals())
    for (const name of names) vi.stubGlobal(name, undefined)
    const tides = [fired({}), fired({}), fired({})]
    addActions({ late: { count: () => names.length } })
    for (const tide of tides) expect(await tide.fire('late.count')).toBe(names.length)
  },
)
