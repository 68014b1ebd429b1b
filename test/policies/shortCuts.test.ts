import { action } from 'tide-machine'
import { expect, test } from 'vitest'
import { initialTransition, transition } from 'xstate'
import { manual, setUp, tick } from '../support/helpers'

// A snapshot's `machine` is the bare chart, so XState's pure functions say what it should have been.

function watch(id) {
  const steps = []
  const inspect = (step) =>
    step.type === '@xstate.snapshot' && step.actorRef.id === id && steps.push(step)
  return { steps, inspect }
}

test('a write leaves the store where its chart would, in each of its states', () => {
  const { steps, inspect } = watch('store')
  const { tide } = setUp({ state: { n: 0 }, inspect })
  const states = []
  for (const type of ['tide.rewind', 'tide.resume']) {
    tide.actor.send({ type })
    tide.set('n', (n) => n + 1)
    const [{ snapshot: before }, { event, snapshot }] = steps.slice(-2)
    expect(transition(before.machine, before, event)).toEqual([snapshot, []])
    states.push(snapshot.value)
  }
  expect(states.sort()).toEqual(Object.keys(tide.actor.getSnapshot().machine.states))
})

test('a call that never waits has the states and the effects that its chart gives', async () => {
  const { steps, inspect } = watch('a.run')
  const { handler, runs } = manual()
  const run = action({ concurrency: 'latest', timeout: 50 }, handler)
  const { tide } = setUp({ actions: { a: { run } }, inspect })
  tide.fire('a.run')
  runs[0].resolve()
  await tick()

  const [{ event: start, snapshot: first }, { event: end, snapshot: last }] = steps
  const [running, onStart] = initialTransition(first.machine, start.input)
  const [succeeded, onEnd] = transition(first.machine, running, end)
  expect([first, last]).toMatchObject(
    [running, succeeded].map(({ value, status, context }) => ({ value, status, context })),
  )
  // What the short cut does in the chart's place.
  expect([...onStart, ...onEnd].map(({ type }) => type)).toEqual([
    'startTimeout',
    'startAttempt',
    'stopTimer',
  ])
})
