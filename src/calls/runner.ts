import type { AnyActorRef } from 'xstate'
import type { Handler } from '../api/tide'
import { plainCallLogic, startCallActor } from './actor'
import { runOnce } from './attempt'
import type { Job } from './attempt'

/** Runs a job as a child of `parent`, in a way of its own. */
export type Runner = (job: Job, parent: AnyActorRef) => void

/** A handler carries its runner, so an app bundles only the runners that it uses. */
const RUNNER = Symbol.for('tide-machine.policy')

export function runnerOf(handler: object): Runner | undefined {
  return (handler as { [RUNNER]?: Runner })[RUNNER]
}

/** Whether the handler may need its `this`. Any other goes to middleware as it is, unbound. */
export const usesThis = (handler: object): boolean => /\bthis\b/.test(`${handler}`)

/** A new function, so that one handler can serve under several runners. */
export function withRunner<Data, Result, Context>(
  handler: Handler<Data, Result, Context>,
  runner: Runner,
): Handler<Data, Result, Context> {
  const copy: typeof handler = usesThis(handler)
    ? function (this: unknown, data, context) {
        return handler.call(this, data, context)
      }
    : (data, context) => handler(data, context)
  return Object.assign(Object.defineProperty(copy, 'name', { value: handler.name }), {
    [RUNNER]: runner,
  })
}

/** Runs the job as a child of `parent`, with its handler's runner if it has one. */
export function runJob(job: Job, parent: AnyActorRef): void {
  const runner = runnerOf(job.handler)
  if (runner) return runner(job, parent)
  startCallActor(job, parent, plainCallLogic)
  if (!job.call.outcome) runOnce(job)
}
