import type { Concurrency } from '../../machines/call'
import { check, checkCount, checkFunction, checkOptions, checkTime } from '../checks'
import type { Key } from '../state/path'
import { toRetry } from './retry'
import type { RetryOptions } from './retry'

/** The policy of an action. */
export interface ActionOptions<Data = unknown> {
  /**
   * What a call does while others are unfinished: `latest` cancels them, `queue` waits its turn,
   * `drop` is cancelled itself, `join` takes the running call's outcome.
   * @default 'queue' if there is a `limit`, else 'parallel'
   */
  concurrency?: Concurrency
  /**
   * How many calls of a `queue` run at a time. Without `concurrency`, it makes the action a queue.
   * @default 1
   */
  limit?: number
  /** Applies `concurrency` and `debounce` to each key apart. */
  key?: (data: Data) => Key
  /** Waits this many ms first. A newer call supersedes a waiting one. */
  debounce?: number
  /** Fails each attempt with `timeout` after this many ms. */
  timeout?: number
  /**
   * Further attempts after a failure.
   * @default 0
   */
  retry?: number | RetryOptions
  /**
   * Takes the call's writes out if it fails or is cancelled. Others' updaters then run again.
   * @default false
   */
  rollback?: boolean
}

/** Checked options, with their defaults. */
export interface Policy extends Omit<ActionOptions, 'retry'> {
  concurrency: Concurrency
  limit: number
  retry: RetryOptions
}

const MODES = ['parallel', 'latest', 'queue', 'drop', 'join']

export function toPolicy(options: ActionOptions): Policy {
  const known = ['concurrency', 'limit', 'key', 'debounce', 'timeout', 'retry', 'rollback']
  checkOptions('action', options, known)
  const { concurrency = options.limit === undefined ? 'parallel' : 'queue' } = options
  const { limit = 1, retry = 0, rollback = false } = options
  const { key, debounce, timeout } = options
  const modes = `one of ${MODES.join(', ')}`
  check(MODES.includes(concurrency), 'The option concurrency', concurrency, modes)
  checkCount('The option limit', limit, 1)
  checkFunction('The option key', key)
  if (debounce !== undefined) checkTime('The option debounce', debounce)
  if (timeout !== undefined) checkTime('The option timeout', timeout)
  check(typeof rollback === 'boolean', 'The option rollback', rollback, 'true or false')
  return { concurrency, limit, key, debounce, timeout, retry: toRetry(retry), rollback }
}
