import { action, flow, fromHandler } from 'tide-machine'
import { createHistory } from 'tide-machine/history'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { createMachine, fromCallback, raise } from 'xstate'
import { deferred, isFreed, manual, rejection, setUp, thrownBy, tick } from '../support/helpers'
import { createClock } from '../support/model'
import { boom, fail, setUpUploads, uploadFlow } from './uploads'

beforeEach(() => void vi.spyOn(console, 'warn'))
afterEach(() => expect(console.warn).not.toHaveBeenCalled())

const statusOf = (actor) => actor.getSnapshot().status
const reasonOf = async (promise) => (await rejection(promise)).reason
const byId = { key: ({ id }) => id }

describe('spawn', () => {
  test('starts an instance at once, and gives the same actor for the same key', async () => {
    const { tide, spawn, fire, runs } = setUpUploads()
    const spawned = spawn(5, { file: 'a' })
    fire('send', '5')
    expect(runs.map(({ data }) => data)).toEqual([5])
    const actor = await spawned
    expect(await spawn('5', { file: 'b' })).toBe(actor)
    expect(await tide.load('upload', '5')).toBe(actor)
    expect(actor.getSnapshot().context).toEqual({ id: 5, file: 'a', progress: 0 })
  })

  test('waits for a lazy module in order with fires, dismissals and cancellations', async () => {
    const { upload, runs } = uploadFlow()
    const { promise, resolve } = deferred()
    const { tide, spawn, fire } = setUpUploads({}, { actions: { upload: () => promise } })
    const calls = [fire('send', 'a'), spawn('a'), fire('send', 'a'), spawn('b'), fire('send', 'b')]
    tide.dismiss('upload', 'b')
    calls.push(spawn('c'), fire('send', 'c'))
    tide.cancel('upload.send', 'c')
    resolve({ default: upload })
    await tick()
    expect(runs.map(({ data }) => data)).toEqual(['a'])
    runs[0].resolve()
    const outcomes = await Promise.allSettled(calls)
    expect(outcomes.map(({ reason }) => reason?.reason ?? 'ok').join()).toBe(
      'refused,ok,ok,aborted,aborted,ok,aborted',
    )
  })

  test('fails with its import, and is cancelled by a reset or a stop', async () => {
    const actions = { broken: () => Promise.reject(boom), slow: () => new Promise(() => {}) }
    const { tide } = setUp({ actions })
    expect((await rejection(tide.spawn('broken', {}))).code).toBe('load-failed')
    const waiting = tide.spawn('slow', {})
    tide.reset()
    expect(await reasonOf(waiting)).toBe('aborted')
    tide.stop()
    expect(await reasonOf(tide.spawn('slow', {}))).toBe('stopped')
  })

  test('one that spawns or restarts itself without end is refused', async () => {
    const starting = (entry) =>
      flow((tide) => createMachine({ entry: entry(tide) }), { key: Number })
    let next = 0
    const actions = {
      breed: starting((tide) => () => void tide.spawn('breed', ++next)),
      again: starting((tide) => () => tide.restart('again', 1)),
    }
    const { tide, errors } = setUp({ actions })
    await Promise.allSettled([tide.spawn('breed', 0), tide.spawn('again', 1)])
    expect(errors.map(({ error }) => error.code)).toEqual(['loop', 'loop'])
  })
})

describe('a fire with a key', () => {
  test('goes to that instance, and waits for its services alone', async () => {
    const { tide, spawn, fire, runs } = setUpUploads()
    await Promise.all([spawn('a'), spawn('b')])
    const [first, second] = [fire('send', 'a'), fire('send', 'b')]
    runs[0].resolve()
    expect((await first).value).toBe('sent')
    const status = (key?) => tide.status('upload.send', key).status
    expect([status('a'), status('b'), status()]).toEqual(['success', 'pending', 'pending'])
    tide.cancel('upload.send', 'b')
    expect(await reasonOf(second)).toBe('aborted')
    expect(runs[1].context.signal.aborted).toBe(false)
    tide.dismiss('upload', 'a')
    await tick()
    expect(status('a')).toBe('idle')
  })

  test('an unknown key is refused, and a missing or misplaced one is an error', async () => {
    const { upload } = uploadFlow()
    const actions = { upload, door: createMachine({ on: { '*': {} } }), plain: { run() {} } }
    const { tide, fire, spawn } = setUpUploads({}, { actions })
    expect(await reasonOf(fire('send', 'none'))).toBe('refused')
    expect(await reasonOf(tide.load('upload', 'none'))).toBe('refused')
    expect((await rejection(fire('sned', 'none'))).message).toContain('"upload.send"')
    for (const call of [
      tide.fire('upload.send'),
      fire('send', {}),
      spawn(undefined),
      tide.spawn('door', {}),
      tide.spawn('plain', {}),
      tide.fire('plain.run', undefined, { key: 1 }),
    ]) {
      expect((await rejection(call)).code).toBe('bad-option')
    }
    expect(thrownBy(() => tide.dismiss('door', 1)).code).toBe('bad-option')
    expect(thrownBy(() => tide.dismiss('upload')).code).toBe('bad-option')
    await tide.fire('plain.run', undefined, { signal: new AbortController().signal, key: 'own' })
  })

  test('is one step of undo, with what the machine writes after its service', async () => {
    const { handler, runs } = manual()
    const write =
      (tide) =>
      ({ context }) =>
        tide.set(context.id, (n) => n + 1)
    const build = (tide) =>
      createMachine({
        context: ({ input }) => input,
        initial: 'idle',
        states: {
          idle: { on: { go: { target: 'busy', actions: write(tide) } } },
          busy: { invoke: { src: fromHandler(handler), onDone: { actions: write(tide) } } },
        },
      })
    const { tide } = setUp({ state: { a: 0, b: 0 }, actions: { row: flow(build, byId) } })
    const history = createHistory(tide)
    for (const key of ['a', 'b']) {
      tide.spawn('row', { id: key })
      tide.fire('row.go', undefined, { key })
    }
    runs.forEach((run) => run.resolve())
    await tide.settled()
    history.undo()
    expect(tide.get()).toEqual({ a: 2, b: 0 })
  })

  test('the services of all instances share their policy', async () => {
    const { handler, runs } = manual()
    const machine = createMachine({
      invoke: { src: fromHandler(action({ limit: 2, concurrency: 'queue' }, handler)) },
    })
    const { tide } = setUp({ actions: { job: flow(machine, { key: Number }) } })
    for (const id of [1, 2, 3]) tide.spawn('job', id)
    expect(runs).toHaveLength(2)
    tide.dismiss('job', 1)
    expect(runs).toHaveLength(3)
  })
})

describe('the end of an instance', () => {
  test.each([
    ['dismiss', (tide) => tide.dismiss('upload', 'a'), 'active'],
    ['reset', (tide) => tide.reset(), 'stopped'],
    ['addActions', (tide, upload) => tide.addActions({ upload }), 'stopped'],
    ['stop', (tide) => tide.stop(), 'stopped'],
  ])('%s stops it, with its fires, services and timers', async (how, end, other) => {
    const clock = createClock()
    const { tide, upload, spawn, fire, runs, errors } = setUpUploads({}, { clock })
    const actors = await Promise.all([spawn('a'), spawn('b')])
    const sending = fire('send', 'a')
    end(tide, upload)
    expect(actors.map(statusOf)).toEqual(['stopped', other])
    expect([runs[0].context.signal.aborted, clock.timers.size]).toEqual([true, 0])
    expect(await reasonOf(sending)).toBe(how === 'stop' ? 'stopped' : 'aborted')
    expect(await reasonOf(fire('send', 'a'))).toBe(how === 'stop' ? 'stopped' : 'refused')
    tide.dismiss('upload', 'a')
    expect(errors).toEqual([])
  })

  test('a restart uses its input again, for one instance or for each', async () => {
    const { tide, spawn, fire } = setUpUploads()
    const actors = await Promise.all([spawn('a', { file: 1 }), spawn('b', { file: 2 })])
    const sending = fire('send', 'a')
    tide.restart('upload', 'a')
    tide.restart('upload', 'none')
    expect([await reasonOf(sending), ...actors.map(statusOf)]).toEqual([
      'aborted',
      'stopped',
      'active',
    ])
    tide.restart('upload')
    expect(statusOf(actors[1])).toBe('stopped')
    const again = await Promise.all(['a', 'b'].map((key) => tide.load('upload', key)))
    expect(again.map((actor) => actor.getSnapshot().context.file)).toEqual([1, 2])
  })

  test('a crash touches no other, and a spawn or a fire starts it anew', async () => {
    const { spawn, fire, runs } = setUpUploads()
    const actors = await Promise.all([spawn('a', { file: 1 }), spawn('b')])
    fire('send', 'b')
    expect(await rejection(fire('crash', 'a'))).toBe(boom)
    expect([...actors.map(statusOf), runs[0].context.signal.aborted]).toEqual([
      'error',
      'active',
      false,
    ])
    expect((await spawn('a', { file: 2 })).getSnapshot().context.file).toBe(2)
    await rejection(fire('crash', 'a'))
    expect((await fire('run', 'a', { run() {} })).context.file).toBe(2)
  })

  test('a crash at its start rejects the spawn, and is reported once', async () => {
    const { tide, errors } = setUp({ actions: { bad: flow(createMachine({ entry: fail }), byId) } })
    expect(await rejection(tide.spawn('bad', { id: 1 }))).toBe(boom)
    expect(errors.map(({ error }) => error)).toEqual([boom])
  })

  test('keep counts from its finish, and not for the next of that key', async () => {
    const { tide, spawn, fire, runs, clock } = setUpUploads({ keep: 50 })
    const [actor] = await Promise.all(['a', 'b', 'idle'].map((id) => spawn(id)))
    const sent = [fire('send', 'a'), fire('send', 'b')]
    runs.forEach((run) => run.resolve())
    await Promise.all(sent)
    tide.restart('upload', 'b')
    clock.increment(49)
    expect(await spawn('a')).toBe(actor)
    clock.increment(1)
    expect(await reasonOf(tide.load('upload', 'a'))).toBe('refused')
    for (const key of ['b', 'idle']) expect(statusOf(await tide.load('upload', key))).toBe('active')
  })

  test('its own action may dismiss it, and no queued event follows', async () => {
    const { tide, spawn, fire } = setUpUploads()
    const [actor, late] = [await spawn('a'), vi.fn()]
    const run = () => (actor.send({ type: 'run', run: late }), tide.dismiss('upload', 'a'))
    expect(await reasonOf(fire('run', 'a', { run }))).toBe('aborted')
    expect([statusOf(actor), late.mock.calls]).toEqual(['stopped', []])
  })

  test('one that is dismissed as it finishes has answered its fire', async () => {
    const { tide, spawn, fire, runs } = setUpUploads()
    tide.on('upload.sent', (_, key) => tide.dismiss('upload', key))
    await spawn('a')
    const sending = fire('send', 'a')
    runs[0].resolve()
    expect((await sending).value).toBe('sent')
    expect(await reasonOf(tide.load('upload', 'a'))).toBe('refused')
  })

  test('one that restarts itself has its systemId again', async () => {
    const own = flow(
      (tide) =>
        createMachine({
          invoke: { src: fromCallback(() => {}), systemId: 'socket' },
          on: { again: { actions: () => tide.restart('own', 1) } },
        }),
      byId,
    )
    const { tide, errors } = setUp({ actions: { own } })
    await tide.spawn('own', { id: 1 })
    await rejection(tide.fire('own.again', undefined, { key: 1 }))
    const { children } = (await tide.load('own', 1)).getSnapshot()
    expect([errors, tide.actor.system.get('socket')]).toEqual([[], Object.values(children)[0]])
  })

  test('a service’s own reset spares it', async () => {
    const { tide, spawn, fire, runs } = setUpUploads({}, { state: { n: 0 } })
    await spawn('a')
    const sending = fire('send', 'a')
    runs[0].context.reset()
    runs[0].context.set('n', 1)
    runs[0].resolve()
    await tide.settled()
    expect([tide.get('n'), await reasonOf(sending)]).toEqual([1, 'aborted'])
  })

  test('nothing keeps its input afterwards', async () => {
    const { tide, spawn } = setUpUploads()
    const use = async (file) => (await spawn('a', { file }), tide.dismiss('upload', 'a'))
    expect(await isFreed(use)).toBe(true)
  })

  test('any machine’s delayed events end with it, also those from before the flow came', () => {
    const clock = createClock()
    const entry = [10, 20].map((delay) => raise({ type: 'late' }, { delay }))
    const slow = createMachine({ entry })
    const { tide } = setUp({ actions: { slow }, clock })
    tide.addActions({ keyed: flow(slow, byId) })
    tide.spawn('keyed', { id: 1 })
    clock.advance(10)
    expect(clock.timers.size).toBe(2)
    tide.addActions({ slow: {}, keyed: {} })
    expect(clock.timers.size).toBe(0)
  })
})
