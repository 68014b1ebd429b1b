import type { AnyActorRef } from 'xstate'
import type { Job } from '../calls/attempt'
import { check } from '../checks'
import { show } from '../errors'
import { drive } from './driver'
import { enterLane } from './lanes'
import type { Policy } from './options'

function keyOf({ call }: Job, policy: Policy): string | undefined {
  if (!policy.key) return undefined
  const key = policy.key(call.data)
  const isKey = typeof key === 'string' || typeof key === 'number'
  check(isKey, `The key of ${show(call.name)}`, key, 'a string or a number')
  return `${key}`
}

export function runWithPolicy(policy: Policy, job: Job, parent: AnyActorRef): void {
  const { runtime, call } = job
  const { concurrency, debounce } = policy
  let key: string | undefined
  try {
    key = keyOf(job, policy)
  } catch (error) {
    return runtime.calls.fail(call, error)
  }
  if (key !== undefined) runtime.statuses.rekey(call, key)
  if (call.cancelledKeys?.some((other) => String(other) === key))
    runtime.calls.cancel([call], 'aborted')
  if (call.outcome) return

  const lane = enterLane(runtime, call, key)
  const older = concurrency === 'latest' ? lane.calls : lane.debouncing && [lane.debouncing]
  if (debounce !== undefined) {
    lane.debouncing = call
    runtime.emit({ type: 'wait', call, why: 'debouncing' })
  }
  if (older) runtime.calls.cancel(older, 'superseded', call)
  if (!call.outcome) drive(job, parent, policy, lane)
}
