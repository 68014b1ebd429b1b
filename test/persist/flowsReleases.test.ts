import { flow, fromHandler } from 'tide-machine'
import { describe, expect, it, vi } from 'vitest'
import { assign, createMachine, forwardTo, fromPromise, sendTo, setup } from 'xstate'
import { after, counter, open } from './checkout'

const messages = ({ errors }) => errors.map(({ error }) => error.message)

describe('a release that invokes a new child machine', () => {
  const release = (child) =>
    createMachine({
      context: { n: 0 },
      invoke: { id: 'child', systemId: 'child', src: child, input: ({ context }) => context.n },
      on: { up: { actions: forwardTo('child') } },
    })

  it('keeps the flow, and starts the child once', async () => {
    const entry = vi.fn()
    const machine = release(
      createMachine({ ...counter.config, context: ({ input }) => ({ n: input * 10 }), entry }),
    )
    const storage = await after(counter, 'up')
    const first = open(storage, async () => machine)
    await first.fire('up')
    first.tide.stop()
    const { tide, errors } = open(storage, async () => machine)
    const { context, children } = (await tide.load('flow')).getSnapshot()
    expect([context.n, children.child.getSnapshot().context.n]).toEqual([1, 11])
    expect([entry.mock.calls.length, first.errors, errors]).toEqual([1, [], []])
  })

  it('starts anew if the child goes on to a request, and names that', async () => {
    const pay = vi.fn(() => new Promise(() => {}))
    const child = setup({ actors: { pay: fromPromise(pay) } }).createMachine({
      initial: 'start',
      states: { start: { always: 'busy' }, busy: { invoke: { src: 'pay', systemId: 'pay' } } },
    })
    const app = open(await after(counter, 'up'), async () => release(child))
    const { status, context } = (await app.tide.load('flow')).getSnapshot()
    expect([status, context.n, pay.mock.calls.length]).toEqual(['active', 0, 1])
    expect(messages(app)).toEqual([expect.stringMatching(/starts anew.*the request "pay"/)])
  })

  it('starts anew if the child cannot start from what was saved', async () => {
    const child = createMachine({ context: ({ input }) => (input ? input.no.field : {}) })
    const { snapshot, errors } = open(await after(counter, 'up'), release(child))
    expect([snapshot().status, snapshot().context.n, errors.length]).toEqual(['active', 0, 1])
  })
})

describe('a release whose context spawns a new child', () => {
  const run = vi.fn()
  const actors = {
    counter,
    row: createMachine({ ...counter.config, context: ({ input }) => ({ n: input }) }),
    job: fromPromise(run),
  }
  const release = (more) => async () =>
    setup({ actors }).createMachine({
      context: ({ spawn }) => ({ n: 0, ...more(spawn) }),
      on: { ...counter.config.on, poke: { actions: sendTo(({ context }) => context.rows[0], UP) } },
    })
  const UP = { type: 'up' }

  it('gets that child, and no second one at the next reload', async () => {
    const storage = await after(counter, 'up')
    const next = release((spawn) => ({ rows: [spawn('row', { input: 5, systemId: 'row' })] }))
    for (const n of [6, 7]) {
      const { tide, fire, errors } = open(storage, next)
      const { context, children } = await fire('poke')
      expect([context.n, context.rows[0].getSnapshot().context.n, errors]).toEqual([1, n, []])
      expect(Object.values(children)).toHaveLength(1)
      tide.stop()
    }
  })

  it('gets the saved child if only its field is new', async () => {
    const named = (field) => release((spawn) => ({ [field]: [spawn('counter', { id: 'c' })] }))
    const { fire } = open(await after(named('rows'), 'poke'), named('lines'))
    expect((await fire('up')).context.lines[0].getSnapshot().context.n).toBe(1)
  })

  it.each([
    ['a request', (spawn) => spawn('job')],
    ['unnamed', (spawn) => spawn(counter)],
    ['given another child', (spawn) => spawn('row', { input: { other: spawn('counter') } })],
  ])('resumes without it and says so, if it is %s', async (_, make) => {
    const next = release((spawn) => ({ child: make(spawn) }))
    const app = open(await after(counter, 'up'), next)
    expect((await app.fire('up')).context).toEqual({ n: 2, child: undefined })
    expect(messages(app)).toEqual([expect.stringContaining('resumes without its new child')])
    expect(run).not.toHaveBeenCalled()
  })
})

describe('the context of a later release', () => {
  const on = { up: { actions: assign({ n: 1 }) } }
  const resumed = async (before, next) => open(await after(before, 'up'), next).snapshot().context

  it('gets a new nested default though it reads the store', async () => {
    const release = (form) =>
      flow((tide) => createMachine({ context: () => ({ count: tide.get('count'), form }), on }))
    const { form } = await resumed(release({ name: '' }), release({ name: '', tags: [] }))
    expect(form).toEqual({ name: '', tags: [] })
  })

  it('finds a child by its systemId under another field', async () => {
    const release = (field) =>
      setup({ actors: { child: createMachine({}) } }).createMachine({
        context: ({ spawn }) => ({ n: 0, [field]: spawn('child', { systemId: 'child' }) }),
        on,
      })
    const { n, old, renamed } = await resumed(release('old'), release('renamed'))
    expect([n, renamed.getSnapshot().status, renamed === old]).toEqual([1, 'active', true])
  })

  it('lacks only a new child that begins with a request', async () => {
    const child = createMachine({ invoke: { src: fromHandler(async () => {}) } })
    const next = setup({ actors: { child } }).createMachine({
      context: ({ spawn }) => ({ n: 0, child: spawn('child') }),
    })
    expect(await resumed(createMachine({ context: { n: 0 }, on }), next)).toEqual({ n: 1 })
  })
})
