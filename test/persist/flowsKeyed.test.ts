import { flow, fromHandler } from 'tide-machine'
import { persist } from 'tide-machine/persist'
import { describe, expect, it } from 'vitest'
import { assign, createMachine, raise } from 'xstate'
import { manual, setUp, tick } from '../support/helpers'
import { fakeNetwork, memoryStorage, settleTabs, slowStorage, start } from './support'

function uploads({ initial = 'waiting', ...options } = {}) {
  const { handler, runs } = manual()
  const machine = createMachine({
    context: ({ input }) => ({ id: input.id, notes: 0 }),
    initial,
    on: { note: { actions: assign({ notes: ({ context }) => context.notes + 1 }) } },
    states: {
      waiting: { on: { send: 'sending' } },
      sending: {
        invoke: { src: fromHandler(handler), input: ({ context }) => context.id, onDone: 'sent' },
      },
      sent: { type: 'final' },
    },
  })
  return { upload: flow(machine, { key: ({ id }) => id, ...options }), runs }
}

function open(storage, upload = uploads().upload, sync = false) {
  const app = start(storage, { actions: { upload }, flows: ['upload'], sync })
  const read = (key) =>
    app.tide.load('upload', key).then(
      (actor) => actor.getSnapshot(),
      () => undefined,
    )
  const fire = (type, key) => app.tide.fire(`upload.${type}`, undefined, { key })
  return { ...app, read, fire, spawn: (id, more?) => app.tide.spawn('upload', { id, ...more }) }
}

/** The storage that is left after one visit. */
async function after(visit, upload?) {
  const storage = memoryStorage()
  const app = open(storage, upload)
  await visit(app)
  app.tide.stop()
  return storage
}

const noted = async ({ spawn, fire }) => {
  for (const id of [1, 'a.b', '__proto__']) await spawn(id)
  await fire('note', 'a.b')
}

describe('the instances of a keyed flow', () => {
  it('resume by key, also those that were only spawned', async () => {
    const { read, errors } = open(await after(noted))
    const snapshots = await Promise.all([1, 'a.b', '__proto__'].map(read))
    expect(snapshots.map(({ context }) => context)).toEqual([
      { id: 1, notes: 0 },
      { id: 'a.b', notes: 1 },
      { id: '__proto__', notes: 0 },
    ])
    expect(errors).toEqual([])
  })

  it('keep their input for a restart', async () => {
    const { tide, read } = open(await after(noted))
    tide.restart('upload', 'a.b')
    expect((await read('a.b')).context).toEqual({ id: 'a.b', notes: 0 })
  })

  it('go back to the step before a request, or to their input if there is none', async () => {
    const sending = async ({ spawn, fire }) => (await spawn(1), void fire('send', 1))
    const later = uploads()
    expect((await open(await after(sending), later.upload).read(1)).value).toBe('waiting')
    expect(later.runs).toEqual([])

    const { upload, runs } = uploads({ initial: 'sending' })
    const { read, errors } = open(await after(({ spawn }) => spawn(1), upload), upload)
    expect([(await read(1)).value, runs.length, errors]).toEqual(['sending', 2, []])
  })

  it('stay finished, until keep has passed', async () => {
    const { upload, runs } = uploads({ initial: 'sending', keep: 5000 })
    const storage = await after(async ({ spawn }) => {
      await spawn(1)
      runs[0].resolve()
      await tick()
    }, upload)
    const { read, clock, tide } = open(storage, upload)
    expect([(await read(1)).status, runs.length]).toEqual(['done', 1])
    clock.increment(5000)
    tide.stop()
    expect(await open(storage, upload).read(1)).toBeUndefined()
  })

  it.each([
    ['dismiss', (tide) => tide.dismiss('upload', 1)],
    ['reset', (tide) => tide.reset()],
  ])('are gone after %s, also before their module is loaded', async (_, remove) => {
    const { upload } = uploads()
    for (const module of [upload, async () => upload]) {
      const storage = await after(noted)
      const { tide, read } = open(storage, module)
      remove(tide)
      expect(await read(1)).toBeUndefined()
      tide.stop()
      expect(await open(storage).read(1)).toBeUndefined()
    }
  })

  it('resume before the spawn or the fire that loads their module', async () => {
    const { spawn, fire } = open(await after(noted), async () => uploads().upload)
    const [actor] = await Promise.all([spawn('a.b'), fire('note', 'a.b')])
    expect(actor.getSnapshot().context.notes).toBe(2)
  })

  it('give way to what the user does before a slow read ends', async () => {
    const storage = slowStorage(await after(noted))
    const { tide, spawn, fire, read } = open(storage)
    await spawn('a.b')
    await fire('note', 'a.b')
    await fire('note', 'a.b')
    tide.dismiss('upload', 1)
    await storage.drain()
    expect([await read(1), (await read('a.b')).context.notes]).toEqual([undefined, 2])
    expect(await read('__proto__')).toBeDefined()
  })

  it('are not overwritten by a mere spawn of their key before a slow read ends', async () => {
    const inner = await after(noted)
    const storage = slowStorage(inner)
    const { spawn, read, pause } = open(storage)
    await spawn('a.b')
    await spawn('new')
    await storage.drain()
    expect((await read('a.b')).context.notes).toBe(1)
    pause()
    await storage.drain()
    const next = open(inner)
    expect([(await next.read('a.b')).context.notes, (await next.read('new')).value]).toEqual([
      1,
      'waiting',
    ])
  })

  it.each([
    ['resume over a spawn', () => {}, 1],
    ['give way to a fire', (tide) => tide.fire('upload.send', undefined, { key: 'a.b' }), 0],
  ])('%s that came before persist, as from the effect of a child', async (_, use, notes) => {
    const storage = await after(noted)
    const { tide } = setUp({ actions: { upload: uploads().upload } })
    tide.spawn('upload', { id: 'a.b' })
    use(tide)
    persist(tide, { key: 'app', storage, flows: ['upload'], sync: false })
    expect((await tide.load('upload', 'a.b')).getSnapshot().context.notes).toBe(notes)
  })

  it('keep their actors and their last rest through stop and persist in one go', async () => {
    const storage = await after(noted)
    const { tide, saving, fire } = open(storage)
    const actor = await tide.load('upload', 'a.b')
    fire('send', 'a.b')
    saving.stop()
    persist(tide, { key: 'app', storage, flows: ['upload'] })
    expect(await tide.load('upload', 'a.b')).toBe(actor)
    tide.stop()
    expect((await open(storage).read('a.b')).context.notes).toBe(1)
  })

  it('follow a release that makes other keys', async () => {
    const storage = await after(noted)
    const { upload } = uploads({ key: ({ id }) => `new ${id}` })
    const { tide } = open(storage, upload)
    tide.dismiss('upload', 'new 1')
    tide.stop()
    const { read } = open(storage, upload)
    expect([await read('new 1'), (await read('new a.b')).context.notes]).toEqual([undefined, 1])
  })
})

it("two tabs start and stop none of each other's instances, and a reload has those of both", async () => {
  const [network, storage] = [fakeNetwork(), await after(noted)]
  const [a, b] = [0, 1].map(() => open(storage, undefined, true))
  await a.spawn('of a')
  a.tide.dismiss('upload', 1)
  await b.spawn('of b')
  await b.fire('note', 'a.b')
  await settleTabs(network, [a, b])
  expect([await b.read('of a'), (await b.read(1)).value]).toEqual([undefined, 'waiting'])

  const { read } = open(storage)
  const snapshots = await Promise.all([1, 'a.b', 'of a', 'of b'].map(read))
  expect(snapshots.map((snapshot) => snapshot?.context.notes)).toEqual([undefined, 2, 0, 0])
})

it('each instance keeps its own delayed events', async () => {
  const machine = createMachine({
    context: { notes: 0 },
    on: {
      remind: { actions: raise({ type: 'note' }, { delay: 5000 }) },
      note: { actions: assign({ notes: ({ context }) => context.notes + 1 }) },
    },
  })
  const upload = flow(machine, { key: ({ id }) => id })
  const storage = await after(async ({ spawn, fire, clock }) => {
    for (const id of [1, 2, 3]) await spawn(id)
    await fire('remind', 1)
    clock.increment(3000)
    await Promise.all([fire('remind', 2), fire('remind', 2)])
    clock.increment(3000)
  }, upload)
  const { read, clock } = open(storage, upload)
  clock.increment(5000)
  const snapshots = await Promise.all([1, 2, 3].map(read))
  expect(snapshots.map(({ context }) => context.notes)).toEqual([1, 2, 0])
})

it('instances resume oldest first, whichever moved last', async () => {
  const storage = await after(async ({ spawn, fire, pause }) => {
    for (const id of [3, 1, 2]) await spawn(id)
    pause()
    await fire('note', 3)
  })
  const { tide } = open(storage)
  const order = []
  tide.actor.system.inspect(({ type, snapshot }) => {
    if (type === '@xstate.snapshot' && snapshot.status === 'stopped')
      order.push(snapshot.context?.id)
  })
  tide.restart('upload')
  expect(order).toEqual([3, 1, 2])
})

it('an instance that holds a File is reported and not resumed, and the others are', async () => {
  const storage = await after(async ({ spawn, fire, pause, errors }) => {
    await spawn(1, { file: new File([], 'tide.png') })
    await spawn(2)
    pause()
    await fire('note', 1)
    pause()
    expect(errors).toHaveLength(1)
    expect(errors[0].error.message).toMatch(/instance "1", which will not resume.*"input", "file"/)
  })
  const { read } = open(storage)
  expect([await read(1), (await read(2)).value]).toEqual([undefined, 'waiting'])
})

it('a flow with input gets it for the new fields of its context', async () => {
  const release = (context) =>
    flow(createMachine({ context, on: { go: { actions: assign({ n: 1 }) } } }), { input: 'EUR' })
  const storage = await after(
    ({ tide }) => tide.fire('upload.go'),
    release(() => ({ n: 0 })),
  )
  const { read } = open(
    storage,
    release(({ input }) => ({ n: 0, currency: input })),
  )
  expect((await read(undefined)).context).toEqual({ n: 1, currency: 'EUR' })
})
