import { createTide } from 'tide-machine'
import { onTestFinished } from 'vitest'
import { SimulatedClock } from 'xstate'

/** A store on a simulated clock that collects what it reports, and stops with the test. */
export function setUp(options) {
  const errors = []
  const clock = new SimulatedClock()
  const onError = (error, info) => errors.push({ error, ...info })
  const tide = createTide({ state: {}, onError, clock, ...options })
  onTestFinished(tide.stop)
  return { tide, errors, clock }
}

export function deferred() {
  const result = {}
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }))
  return result
}

/** A handler whose runs the test ends by hand. Each run has its data, context, `resolve` and `reject`. */
export function manual(onStart?) {
  const runs = []
  function handler(data, context) {
    const run = { data, context, ...deferred() }
    runs.push(run)
    onStart?.(data, context)
    return run.promise
  }
  return { handler, runs }
}

/** Lets all pending promise callbacks run. */
export const tick = () => new Promise((resolve) => setImmediate(resolve))

/** What the promise rejects with. Fails if it resolves. */
export const rejection = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Expected a rejection, got ${String(value)}`)),
    (error) => error,
  )

/** What the function throws. Fails if it returns. */
export function thrownBy(fn) {
  try {
    fn()
  } catch (error) {
    return error
  }
  throw new Error('Expected a throw')
}

/** Settings for fast-check. PROPERTY_RUNS raises the number of runs; PROPERTY_SEED picks other ones. */
export const propertySettings = (numRuns) => ({
  numRuns: Number(process.env.PROPERTY_RUNS ?? numRuns),
  seed: Number(process.env.PROPERTY_SEED ?? 1),
})

/** Whether an object given to `use` is collected once `use` is done with it. */
export async function isFreed(use) {
  const reference = await (async () => {
    const payload = {}
    await use(payload)
    return new WeakRef(payload)
  })()
  for (let round = 0; round < 3; round++) {
    await tick()
    globalThis.gc()
  }
  return !reference.deref()
}
