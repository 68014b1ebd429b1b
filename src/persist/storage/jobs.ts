import { isThenable } from '../../checks'

/**
 * Code that yields what storage returns, as it would `await` it. Unlike an async function it runs
 * straight through on synchronous storage, which a closing page and a first render both need.
 */
export type Steps<Result = void> = Generator<unknown, Result, unknown>

/** The steps must catch their own errors. */
export function run(steps: Steps, done: () => void): void {
  function advance(first: IteratorResult<unknown>): void {
    let step = first
    while (!step.done && !isThenable(step.value)) step = steps.next(step.value)
    if (step.done) return done()
    Promise.resolve(step.value).then(
      (value) => advance(steps.next(value)),
      (error: unknown) => advance(steps.throw(error)),
    )
  }
  advance(steps.next())
}

/** Runs each job once those before it have ended, and at once if there are none. */
export type Queue = (steps: Steps | undefined, done: () => void) => void

export function createQueue(): Queue {
  const jobs: (() => void)[] = []
  return (steps, done) => {
    function finish(): void {
      jobs.shift()
      const [next] = jobs
      done()
      next?.()
    }
    jobs.push(() => (steps ? run(steps, finish) : finish()))
    if (jobs.length === 1) jobs[0]!()
  }
}
