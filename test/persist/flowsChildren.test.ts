import { describe, expect, it, vi } from 'vitest'
import { assertEvent, assign, createActor, createMachine, forwardTo, fromCallback } from 'xstate'
import { fromObservable, fromPromise, fromTransition, sendTo, setup, spawnChild } from 'xstate'
import { after, open } from './checkout'
import { memoryStorage } from './support'

const counter = createMachine({
  context: { n: 0 },
  on: { up: { actions: assign({ n: ({ context }) => context.n + 1 }) } },
})

describe('a resumed child', () => {
  it('needs no event, though its input came from one', async () => {
    const editor = createMachine({ context: ({ input }) => ({ row: input.row.id }) })
    const input = ({ event }) => (assertEvent(event, 'edit'), event)
    const machine = setup({ actors: { editor } }).createMachine({
      initial: 'list',
      states: {
        list: { on: { edit: 'editing' } },
        editing: { invoke: { id: 'editor', src: 'editor', input } },
      },
    })
    const storage = memoryStorage()
    const first = open(storage, machine)
    first.tide.fire('flow.edit', { row: { id: 3 } })
    first.tide.stop()
    const { snapshot, errors } = open(storage, machine)
    expect([snapshot().children.editor.getSnapshot().context, errors]).toEqual([{ row: 3 }, []])
  })

  it.each([
    ['keeps its generated id', 500, true],
    ['gets a new id if the old one is far ahead', 1e9, false],
  ])('%s, which no later child takes', async (_, lead, isKept) => {
    const add = assign({ all: ({ context, spawn }) => [...context.all, spawn('counter')] })
    const machine = setup({ actors: { counter } }).createMachine({
      context: { all: [] },
      on: { add: { actions: add }, up: { actions: forwardTo(({ context }) => context.all[0]) } },
    })
    // A page that had made more actors than this one has.
    const storage = await after(machine, 'add', 'up')
    const id = `x:${+createActor(counter).id.slice(2) + lead}`
    storage.items.set('app', storage.items.get('app').replaceAll(/x:\d+/g, id))

    const { snapshot, fire, tide } = open(storage, machine)
    expect(snapshot().context.all[0].id === id).toBe(isKept)
    expect(+createActor(counter).id.slice(2)).toBeGreaterThan(
      +snapshot().context.all[0].id.slice(2),
    )
    fire('add')
    tide.stop()
    const { all } = open(storage, machine).snapshot().context
    expect(all.map((child) => child.getSnapshot().context.n)).toEqual([1, 0])
  })

  it('goes on sending its snapshots, if it was spawned to', async () => {
    const machine = setup({ actors: { counter } }).createMachine({
      context: { seen: 0 },
      entry: spawnChild('counter', { id: 'c', syncSnapshot: true }),
      on: {
        up: { actions: forwardTo('c') },
        'xstate.snapshot.c': { actions: assign({ seen: ({ event }) => event.snapshot.context.n }) },
      },
    })
    const { fire, snapshot } = open(await after(machine, 'up'), machine)
    await fire('up')
    expect(snapshot().context.seen).toBe(2)
  })

  it.each([
    ['invoked on the root', { invoke: { id: 'sum', src: 'sum' } }],
    ['spawned', { entry: spawnChild('sum', { id: 'sum' }) }],
  ])('has its value if it is a reducer that was %s', async (_, start) => {
    const machine = setup({ actors: { sum: fromTransition((n) => n + 1, 0) } }).createMachine({
      ...start,
      on: { up: { actions: forwardTo('sum') } },
    })
    const { fire, snapshot } = open(await after(machine, 'up', 'up'), machine)
    await fire('up')
    expect(snapshot().children.sum.getSnapshot().context).toBe(3)
  })

  it('has its references to its parent, itself and a later sibling', async () => {
    const row = createMachine({
      context: ({ input, self }) => ({ parent: input, self, sibling: undefined }),
      on: { meet: { actions: assign({ sibling: ({ event }) => event.other }) } },
    })
    const meet = ({ self }) => ({ type: 'meet', other: self.getSnapshot().children.b })
    const machine = createMachine({
      invoke: ['a', 'b'].map((id) => ({ id, src: row, input: ({ self }) => self })),
      on: { meet: { actions: sendTo('a', meet) } },
    })
    const { tide, snapshot } = open(await after(machine, 'meet'), machine)
    const { a, b } = snapshot().children
    const { parent, self, sibling } = a.getSnapshot().context
    expect([parent === (await tide.load('flow')), self === a, sibling === b]).not.toContain(false)
  })

  it('can still be read if it had finished, and does not finish again', async () => {
    const job = createMachine({
      initial: 'open',
      states: { open: { on: { close: 'closed' } }, closed: { type: 'final' } },
      output: 'result',
    })
    const onDone = vi.fn()
    const machine = setup({ actors: { job } }).createMachine({
      context: ({ spawn }) => ({ job: spawn('job', { id: 'job' }) }),
      on: { close: { actions: forwardTo('job') }, 'xstate.done.actor.job': { actions: onDone } },
    })
    const { context } = open(await after(machine, 'close'), machine).snapshot()
    expect(context.job.getSnapshot()).toMatchObject({ status: 'done', output: 'result' })
    expect(onDone).toHaveBeenCalledOnce()
  })

  it.each([
    ['its output', async () => 5, { status: 'done', output: 5 }],
    [
      'its error',
      () => Promise.reject(new Error('No')),
      { status: 'error', error: { message: 'No' } },
    ],
  ])('has %s if it is a spawned promise that had ended', async (_, answer, expected) => {
    const run = vi.fn(answer)
    const machine = setup({ actors: { job: fromPromise(run) } }).createMachine({
      context: {},
      on: {
        go: { actions: assign({ job: ({ spawn }) => spawn('job', { id: 'job' }) }) },
        'xstate.error.actor.job': {},
      },
    })
    const { context } = open(await after(machine, 'go'), machine).snapshot()
    expect(context.job.getSnapshot()).toMatchObject(expected)
    expect(run).toHaveBeenCalledOnce()

    const { snapshot, errors } = open(await after(machine, 'go'), createMachine({ context: {} }))
    expect([snapshot().context, errors]).toEqual([{ job: undefined }, []])
  })

  it.each([
    ['a machine', createMachine({ initial: 'end', states: { end: { type: 'final' } } })],
    ['a promise', fromPromise(async () => 'secret')],
  ])('can still be sent to if it is %s that was invoked and has ended', async (_, src) => {
    const machine = createMachine({
      initial: 'idle',
      states: {
        idle: { on: { go: 'open' } },
        open: { invoke: { id: 'job', src }, on: { poke: { actions: forwardTo('job') } } },
      },
    })
    const storage = await after(machine, 'go')
    const { value, children } = await open(storage, machine).fire('poke')
    expect([value, children.job.getSnapshot().status]).toEqual(['open', 'done'])
    expect(storage.items.get('app')).not.toContain('secret')
  })

  it('can still be read if its flow had finished', async () => {
    const machine = setup({ actors: { counter } }).createMachine({
      context: ({ spawn }) => ({ row: spawn('counter', { id: 'row' }) }),
      initial: 'open',
      states: {
        open: { on: { up: { actions: forwardTo('row') }, close: 'closed' } },
        closed: { type: 'final' },
      },
    })
    const { context } = open(await after(machine, 'up', 'close'), machine).snapshot()
    expect(context.row.getSnapshot()).toMatchObject({ status: 'stopped', context: { n: 1 } })
  })

  it('tells its parent its last value if it is an observable', async () => {
    let feed
    const subscribe = (observer) => ((feed = observer), { unsubscribe() {} })
    const machine = createMachine({
      context: {},
      invoke: {
        src: fromObservable(() => ({ subscribe })),
        onSnapshot: { actions: assign({ price: ({ event }) => event.snapshot.context }) },
      },
    })
    const storage = memoryStorage()
    const { tide } = open(storage, machine)
    feed.next(5)
    tide.stop()
    const { snapshot } = open(storage, machine)
    expect(snapshot().context.price).toBe(5)
    feed.next(6)
    expect(snapshot().context.price).toBe(6)
  })

  it('gets the new fields of its context, though its input came from an event', async () => {
    const release = (more) =>
      createMachine({
        initial: 'list',
        states: {
          list: { on: { edit: 'editing' } },
          editing: {
            invoke: {
              id: 'editor',
              src: createMachine({ context: ({ input }) => ({ by: input.type, ...more }) }),
              input: ({ event }) => (assertEvent(event, 'edit'), event),
            },
          },
        },
      })
    const { children } = open(await after(release({}), 'edit'), release({ tags: [] })).snapshot()
    expect(children.editor.getSnapshot().context).toEqual({ by: 'edit', tags: [] })
  })
})

it('a reducer that holds what cannot be saved is reported, and the flow is saved', () => {
  const machine = createMachine({
    ...counter.config,
    invoke: { src: fromTransition((state) => state, { log() {} }) },
  })
  const storage = memoryStorage()
  const first = open(storage, machine)
  first.fire('up')
  first.pause()
  expect(first.errors.map(({ error }) => error.message)).toEqual([expect.stringContaining('"log"')])
  expect(open(storage, machine).snapshot().context.n).toBe(1)
})

it('a reducer that holds what cannot be saved costs no other its value', () => {
  const machine = createMachine({
    invoke: [
      { src: fromTransition((state) => state, { log() {} }) },
      { id: 'sum', src: fromTransition((n) => n + 1, 0) },
    ],
    on: { up: { actions: forwardTo('sum') } },
  })
  const storage = memoryStorage()
  const first = open(storage, machine)
  first.fire('up')
  first.pause()
  expect(open(storage, machine).snapshot().children.sum.getSnapshot().context).toBe(1)
})

it('a history state keeps its memory if the id of its machine has a dot', async () => {
  const steps = { one: { on: { next: 'two' } }, two: {}, last: { type: 'history' } }
  const machine = createMachine({
    id: 'form.v2',
    initial: 'form',
    states: {
      form: { initial: 'one', states: steps, on: { help: 'help' } },
      help: { on: { back: 'form.last' } },
    },
  })
  const { fire } = open(await after(machine, 'next', 'help'), machine)
  expect((await fire('back')).value).toEqual({ form: 'two' })
})

it('a snapshot that fails half way leaves no systemId taken', async () => {
  const make = (input) =>
    createMachine({
      ...counter.config,
      invoke: [
        { id: 'a', src: counter, systemId: 'shared' },
        { id: 'b', src: fromCallback(() => {}), input },
      ],
    })
  const picky = make(({ context }) => context.n && context.missing.field)
  const { snapshot, errors } = open(await after(make(0), 'up'), picky)
  expect([snapshot().status, snapshot().context.n, errors.length]).toEqual(['active', 0, 1])
})

it('a snapshot in format 1 resumes with its references, its reducer and its timer', () => {
  const leaf = createMachine({ context: { name: 'leaf' } })
  const branch = setup({ actors: { leaf } }).createMachine({})
  const machine = setup({ actors: { branch, sum: fromTransition((n) => n + 1, 0) } }).createMachine(
    {
      invoke: { id: 'sum', src: 'sum' },
      initial: 'one',
      states: { one: {}, two: { after: { 5000: 'one' } } },
    },
  )
  const app =
    '{"format":1,"version":1,"data":[{"count":1},0],"flows":{"flow":{"at":1798050676637000,"snapshot":[{"value":1,"context":2,"history":5,"children":6,"ended":26},"two",{"branch":3},{"$actor":4},"same",{},{"same":7,"sum":24},{"src":8,"snapshot":9},"branch",{"value":10,"context":11,"history":13,"children":14,"ended":23},{},{"leaf":12},{"$actor":4},{},{"same":15},{"src":16,"snapshot":17},"leaf",{"value":18,"context":19,"history":20,"children":21,"ended":22},{},{"name":16},{},{},[],[],{"src":25},"sum",[]]}}}'
  const { snapshot, clock, errors } = open(memoryStorage({ app }), machine)
  const { value, context, children } = snapshot()
  const { name } = context.branch.getSnapshot().context.leaf.getSnapshot().context
  expect([value, name, children.sum.getSnapshot().context, errors]).toEqual(['two', 'leaf', 0, []])
  clock.increment(5000)
  expect(snapshot().value).toBe('one')
})
