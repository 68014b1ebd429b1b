import { flow, fromHandler } from 'tide-machine'
import { describe, expect, test, vi } from 'vitest'
import { createMachine, fromCallback, fromPromise, fromTransition, sendTo } from 'xstate'
import { manual, rejection, setUp, thrownBy } from '../support/helpers'
import { boom, fail } from './uploads'

const greeter = createMachine({
  context: ({ input }) => ({ name: input.name }),
  initial: 'idle',
  states: { idle: { on: { greet: { actions: 'greet' } } } },
})

describe('input', () => {
  test('is a value, or is asked for at each start', async () => {
    const asked = flow(() => greeter, { input: ({ get }) => ({ name: get('name') }) })
    const actions = { fixed: flow(greeter, { input: { name: 'Ada' } }), asked }
    const { tide } = setUp({ state: { name: 'Bo' }, actions })
    const nameOf = async (module) => (await tide.fire(`${module}.greet`)).context.name
    tide.set('name', 'Cy')
    expect([await nameOf('fixed'), await nameOf('asked')]).toEqual(['Ada', 'Bo'])
    tide.restart('asked')
    expect(await nameOf('asked')).toBe('Cy')
    tide.reset({ name: 'Di' })
    expect([await nameOf('fixed'), await nameOf('asked')]).toEqual(['Ada', 'Di'])
  })

  test('a function that throws is a crash like any other', async () => {
    const input = vi.fn(() => ({ name: 'Ada' })).mockImplementationOnce(fail)
    const { tide, errors } = setUp({ actions: { greeter: flow(greeter, { input }) } })
    const crashed = (await tide.load('greeter')).getSnapshot()
    expect([crashed.status, crashed.matches('idle'), errors]).toEqual([
      'error',
      true,
      [{ error: boom }],
    ])
    expect((await tide.fire('greeter.greet')).context.name).toBe('Ada')
  })

  test.each([
    ['its context', greeter],
    ['a check of its own', createMachine({ context: ({ input }) => input ?? fail() })],
    ['an entry action', createMachine({ entry: ({ event }) => event.input.name })],
    ['a built one', flow(() => greeter)],
  ])('a machine that misses it in %s is told the remedy', (_, needy) => {
    const [{ error }] = setUp({ actions: { needy } }).errors
    expect([error.code, error.cause instanceof Error]).toEqual(['bad-option', true])
    expect(error.message).toMatch(/"needy" crashed .* flow\(machine, \{ input \}\)/)
  })

  test('other crashes stay as they are', async () => {
    const late = createMachine({ on: { go: { actions: ({ event }) => event.missing.field } } })
    const { tide, errors } = setUp({ actions: { late, given: flow(greeter, { input: null }) } })
    await rejection(tide.fire('late.go'))
    expect(errors.map(({ error }) => error.name)).toEqual(['TypeError', 'TypeError'])
  })

  test.each([
    [{}, {}],
    [fromPromise(async () => {}), {}],
    [greeter, { inptu: 1 }],
    [greeter, { key: 'id' }],
    [greeter, { key: String, input: 1 }],
    [greeter, { keep: 5 }],
    [greeter, { key: String, keep: -1 }],
  ])('bad arguments of flow are refused (%#)', (machine, options) => {
    expect(thrownBy(() => flow(machine, options)).code).toBe('bad-option')
  })
})

describe('one system', () => {
  const owner = (heard) =>
    createMachine({
      invoke: { systemId: 'toasts', src: fromCallback(({ receive }) => receive(heard)) },
    })

  test('a second use of a systemId is explained, and the first is still reached', async () => {
    const heard = vi.fn()
    const tell = sendTo(({ system }) => system.get('toasts'), { type: 'show' })
    const sender = createMachine({ on: { tell: { actions: tell } } })
    const { tide, errors } = setUp({
      actions: { first: owner(heard), second: owner(fail), sender },
    })
    expect(errors).toHaveLength(1)
    expect(errors[0].error.message).toMatch(/"second" .*'toasts'.* share one XState system/)
    await tide.fire('sender.tell')
    expect(heard.mock.calls).toEqual([[{ type: 'show' }]])
  })
})

test.each([
  ['fromTransition', fromTransition((count) => count + 1, 0)],
  ['fromPromise', fromPromise(async () => {})],
  ['fromHandler', fromHandler(manual().handler)],
])('the logic of %s is refused as a module', async (_, logic) => {
  const { code, message } = thrownBy(() => setUp({ actions: { logic } }))
  expect([code, message]).toEqual(['bad-option', expect.stringContaining('machine that invokes')])
  const { tide } = setUp({ actions: { lazy: async () => ({ default: logic }) } })
  expect((await rejection(tide.load('lazy'))).cause.code).toBe('bad-option')
})
