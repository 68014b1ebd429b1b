import fc from 'fast-check'
import { action, createTide } from 'tide-machine'
import { expect, test } from 'vitest'
import { deferred, propertySettings, tick } from '../support/helpers'
import { createClock, createModel } from '../support/model'

const NAMES = ['a', 'b']
const ms = fc.constantFrom(0, 10, 20, 35)
const name = fc.constantFrom(...NAMES)
const key = fc.constantFrom('x', 'y')
const maybe = (value) => fc.option(value, { nil: undefined, freq: 2 })
// Counted back from the newest, so that most picks are still running.
const pick = fc.nat(4)

const policy = fc.record({
  concurrency: fc.constantFrom('parallel', 'latest', 'queue', 'drop', 'join'),
  limit: maybe(fc.constantFrom(1, 2, 3)),
  key: fc.boolean(),
  debounce: maybe(ms),
  timeout: maybe(ms),
  retry: maybe(fc.record({ times: fc.nat(2), delay: ms })),
  rollback: fc.boolean(),
})

const weighted = (weight, kind, fields = {}) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), ...fields }),
})
const step = fc.oneof(
  weighted(10, 'fire', { name, key }),
  weighted(10, 'write', {
    pick: maybe(pick),
    replaces: fc.constantFrom(false, false, false, true),
  }),
  weighted(4, 'resolve', { pick }),
  weighted(4, 'reject', { pick }),
  weighted(6, 'wait', { ms }),
  weighted(2, 'abort', { pick }),
  weighted(1, 'cancel', { name: maybe(name), key: maybe(key) }),
  weighted(1, 'reset'),
)

/** The real store, with a record of how each call went. An action without options has no policy. */
function createSubject(policies) {
  const clock = createClock()
  const calls = []
  const reported = []
  const live = new Set()

  function handler({ id }, context) {
    const run = { context, ...deferred() }
    calls[id].runs.push(run)
    return run.promise
  }
  const handlers = Object.entries(policies).map(([name, options]) => [
    name,
    options.concurrency
      ? action({ ...options, key: options.key ? ({ key }) => key : undefined }, handler)
      : handler,
  ])
  const tide = createTide({
    state: { log: '' },
    actions: { m: Object.fromEntries(handlers) },
    clock,
    onError: (error) => reported.push(error),
    inspect: (event) => event.type === '@xstate.actor' && live.add(event.actorRef),
  })

  function fire(name, key) {
    const call = { runs: [], outcomes: [], controller: new AbortController() }
    const id = calls.push(call) - 1
    tide.fire(`m.${name}`, { id, key }, call.controller).then(
      (result) => call.outcomes.push(result),
      (error) => call.outcomes.push(error.reason ?? error.code ?? error),
    )
  }
  const activeActors = () =>
    [...live].filter((actor) => actor.getSnapshot().status === 'active').map(({ id }) => id)
  return { tide, clock, calls, reported, fire, activeActors }
}

function perform(step, index, model, subject) {
  const { tide } = subject
  const attempt = step.pick >= 0 && model.calls.flatMap((call) => call.attempts).at(-1 - step.pick)
  const run = attempt && subject.calls[attempt.call.id].runs[attempt.call.attempts.indexOf(attempt)]

  if (step.kind === 'fire') {
    model.fire(step.name, step.key)
    subject.fire(step.name, step.key)
  } else if (step.kind === 'write') {
    // No two of these commute, so the value shows which writes survive, and in what order.
    const update = step.replaces ? `=${index}` : (log) => `${log}+${index}`
    model.write(update, attempt || undefined)
    ;(run ? run.context : tide).set('log', update)
  } else if (step.kind === 'resolve' && run) {
    model.resolve(attempt)
    run.resolve(`result ${attempt.call.id}`)
  } else if (step.kind === 'reject' && run) {
    model.reject(attempt)
    run.reject(`error ${attempt.call.id}`)
  } else if (step.kind === 'wait') {
    model.clock.advance(step.ms)
    subject.clock.advance(step.ms)
  } else if (step.kind === 'abort') {
    model.cancel((call) => call === model.calls.at(-1 - step.pick))
    subject.calls.at(-1 - step.pick)?.controller.abort()
  } else if (step.kind === 'cancel') {
    const key = step.name && step.key
    const hasKey = (call) => !key || (call.policy.key && call.key === key)
    model.cancel((call) => !step.name || (call.name === step.name && hasKey(call)))
    tide.cancel(step.name && `m.${step.name}`, key)
  } else if (step.kind === 'reset') {
    model.reset()
    tide.reset()
  }
}

function compare(model, { tide, calls, clock, reported, activeActors }) {
  const unfinished = model.calls.filter((call) => !call.outcome)
  const isFailure = ({ outcome, leader }) => /^(error|timeout)/.test(outcome) && !leader
  expect({
    log: tide.get('log'),
    // One outcome for each ended call, and an attempt only where the policy and its limit allow one.
    calls: calls.map(({ outcomes, runs }) => ({ outcomes, attempts: runs.length })),
    aborted: calls.map(({ runs }) => runs.map(({ context }) => context.signal.aborted)),
    pending: NAMES.map((name) => tide.status(`m.${name}`).pending),
    reported: reported.length,
    timers: clock.timers.size,
    actors: activeActors(),
  }).toEqual({
    log: model.replay(''),
    calls: model.calls.map(({ outcome, attempts }) => ({
      outcomes: outcome ? [outcome] : [],
      attempts: attempts.length,
    })),
    aborted: model.calls.map(({ attempts, outcome }) =>
      attempts.map((attempt) =>
        attempt === attempts.at(-1) && outcome?.startsWith('result') ? false : attempt.isMuted,
      ),
    ),
    pending: NAMES.map((name) => unfinished.filter((call) => call.name === name).length),
    reported: model.calls.filter(isFailure).length,
    timers: model.clock.timers.size,
    actors: ['store', 'm', ...unfinished.map(({ name }) => `m.${name}`)],
  })
}

test('any interleaving goes as a plain model of the policies says', { timeout: 0 }, async () => {
  const policies = fc.record({ a: policy, b: fc.option(policy, { nil: {} }) })
  const steps = fc.array(step, { maxLength: 60, size: 'max' })
  await fc.assert(
    fc.asyncProperty(policies, steps, async (policies, steps) => {
      const model = createModel(policies)
      const subject = createSubject(policies)
      for (const [index, step] of [...steps, { kind: 'cancel' }].entries()) {
        perform(step, index, model, subject)
        await tick()
        compare(model, subject)
      }

      // Nothing is left running or remembered.
      await subject.tide.settled()
      expect(subject.activeActors()).toEqual(['store', 'm'])
      expect(subject.clock.timers.size).toBe(0)
      for (const { name, key } of model.calls) {
        expect(subject.tide.status(`m.${name}`, key).status).toBe('idle')
      }
    }),
    propertySettings(400),
  )
})
