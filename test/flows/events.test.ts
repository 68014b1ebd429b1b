import { action, flow, fromHandler } from 'tide-machine'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { createMachine, emit } from 'xstate'
import { manual, rejection, setUp, thrownBy, tick } from '../support/helpers'
import { boom, fail, setUpUploads } from './uploads'

describe('on', () => {
  const bell = createMachine({
    entry: emit({ type: 'started' }),
    on: { ring: { actions: emit({ type: 'rang.once' }) } },
  })

  test('hears each instance with its key, as `key` returned it', async () => {
    const { tide, spawn, fire, runs } = setUpUploads()
    const heard = vi.fn()
    tide.on('upload.sent', heard)
    await Promise.all([spawn(1), spawn('b')])
    const sent = [fire('send', '1'), fire('send', 'b')]
    runs.forEach((run) => run.resolve())
    await Promise.all(sent)
    expect(heard.mock.calls).toEqual([1, 'b'].map((id) => [{ type: 'sent', id }, id]))
  })

  test('loads nothing, and outlives restarts until it is ended', async () => {
    const source = vi.fn(async () => bell)
    const { tide } = setUp({ actions: { bell: source } })
    const heard = []
    const end = tide.on('bell.*', ({ type }, key) => heard.push(key ?? type))
    await tick()
    expect(source).not.toHaveBeenCalled()
    await tide.fire('bell.ring')
    tide.restart('bell')
    tide.reset()
    tide.addActions({ bell })
    end()
    await tide.fire('bell.ring')
    expect(heard).toEqual(['started', 'rang.once', 'started', 'started', 'started'])
  })

  test('a listener’s failure is reported, and touches neither the machine nor the others', async () => {
    const { tide, errors } = setUp({ actions: { bell } })
    const heard = vi.fn()
    for (const listener of [fail, async () => fail(), heard]) tide.on('bell.rang.once', listener)
    expect((await tide.fire('bell.ring')).status).toBe('active')
    await tick()
    expect([errors, heard.mock.calls.length]).toEqual([[{ error: boom }, { error: boom }], 1])
  })

  test('refuses an unknown module, and a listener that is none', () => {
    const { tide } = setUp({ actions: { bell } })
    expect(thrownBy(() => tide.on('bel.rang', fail)).code).toBe('unknown-action')
    expect(thrownBy(() => tide.on('bell.rang')).code).toBe('bad-option')
  })
})

describe('sendBack', () => {
  test('reaches its own instance, until the service is cancelled', async () => {
    const { spawn, fire, runs } = setUpUploads()
    const actors = await Promise.all([spawn('a'), spawn('b')])
    for (const key of ['a', 'b']) fire('send', key)
    const { sendBack } = runs[0].context
    sendBack({ type: 'progress', progress: 1 })
    fire('pause', 'a')
    fire('send', 'a')
    sendBack({ type: 'progress', progress: 2 })
    expect(actors.map((actor) => actor.getSnapshot().context.progress)).toEqual([1, 0])
    expect(thrownBy(() => sendBack('progress')).code).toBe('bad-option')
  })

  test('works from the first line of a child machine’s service, and not for a failed attempt', async () => {
    const { handler, runs } = manual((_, { sendBack }) => sendBack({ type: 'began' }))
    const heard = []
    const child = createMachine({
      invoke: { src: fromHandler(action({ retry: 1 }, handler)) },
      on: { '*': { actions: ({ event }) => heard.push(event.type) } },
    })
    const { clock } = setUp({ actions: { outer: createMachine({ invoke: { src: child } }) } })
    runs[0].reject(boom)
    await tick()
    clock.increment(60_000)
    runs.forEach(({ context }, index) => context.sendBack({ type: `attempt ${index + 1}` }))
    expect(heard).toEqual(['began', 'began', 'attempt 2'])
  })
})

describe('any event reaches the machine as in XState', () => {
  const gate = flow(({ get }) =>
    createMachine({
      initial: 'shut',
      on: { knock: { actions: 'answer' } },
      states: {
        shut: {
          on: { check: {}, 'poll.*': {}, knock: {}, force: { guard: () => false, target: 'open' } },
          always: { guard: () => get('isPaid'), target: 'open' },
        },
        open: { on: { shut: 'shut' } },
      },
    }),
  )
  const outcome = (call) =>
    call.then(
      ({ value }) => value,
      ({ reason }) => reason,
    )

  test.each([
    ['an empty transition', 'check', 'shut'],
    ['an empty wildcard', 'poll.now', 'shut'],
    ['one that forbids it', 'knock', 'refused'],
    ['a guard that fails', 'force', 'refused'],
    ['no transition in this state', 'shut', 'refused'],
  ])('with %s, the always guards are checked', async (_, type, unpaid) => {
    const { tide } = setUp({ state: { isPaid: false }, actions: { gate } })
    expect(await outcome(tide.fire(`gate.${type}`))).toBe(unpaid)
    tide.set('isPaid', true)
    expect(await outcome(tide.fire(`gate.${type}`))).toBe('open')
    expect(await outcome(tide.fire('gate.check'))).toBe('refused')
  })
})

describe('a delay of 60 days', () => {
  const DELAY = 60 * 864e5
  const trial = createMachine({
    initial: 'on',
    states: { on: { after: { [DELAY]: 'over' }, on: { quit: 'over' } }, over: {} },
  })
  const slow = { run: action({ timeout: DELAY }, () => new Promise(() => {})) }
  const ownClock = {
    setTimeout: (run, ms) => setTimeout(run, ms),
    clearTimeout: (id) => clearTimeout(id),
  }

  function useFakeTimers() {
    vi.useFakeTimers()
    onTestFinished(() => void vi.useRealTimers())
  }

  test.each([
    ['real time', { clock: undefined }],
    ['a clock on real timers', { clock: ownClock }],
    ['a simulated clock', {}],
  ])('takes 60 days in %s', async (_, options) => {
    useFakeTimers()
    const { tide, clock } = setUp({ actions: { trial, slow }, ...options })
    const actor = await tide.load('trial')
    const timedOut = rejection(tide.fire('slow.run'))
    const after = (ms) => {
      clock.increment(ms)
      vi.advanceTimersByTime(ms)
      return [actor.getSnapshot().value, tide.status('slow.run').status]
    }
    expect([after(DELAY - 1), after(1)]).toEqual([
      ['on', 'pending'],
      ['over', 'error'],
    ])
    expect((await timedOut).code).toBe('timeout')
  })

  test('can be ended at any time', () => {
    useFakeTimers()
    const { tide } = setUp({ actions: { trial }, clock: undefined })
    vi.advanceTimersByTime(DELAY / 2)
    tide.fire('trial.quit')
    expect(vi.getTimerCount()).toBe(0)
  })
})
