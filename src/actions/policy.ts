import type { Concurrency } from '../../machines/call'
import { check, checkOptions } from '../errors'
import type { Key } from '../state/path'

export interface RetryOptions {
  /** How many further attempts may follow the first. */
  times: number
  /**
   * The wait in ms after the failed attempt, whose number starts at 1.
   * @default 250 ms, doubling up to 30 s, each shortened at random by up to a half
   */
  delay?: number | ((attempt: number, error: unknown) => number)
  /**
   * Whether this failure is worth another attempt.
   * @default every failure is
   */
  when?: (error: unknown, attempt: number) => boolean
}

/** The policy of an action. */
export interface ActionOptions<Data = unknown> {
  /**
   * What a call does while others are unfinished: `latest` cancels them, `queue` waits its turn,
   * `drop` is cancelled itself, `join` takes the running call's outcome.
   * @default 'parallel'
   */
  concurrency?: Concurrency
  /**
   * How many calls of a `queue` run at a time.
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

export function checkTime(place: string, value: unknown): void {
  check(typeof value === 'number' && value >= 0, place, value, 'a number of ms from 0')
}

/** Timers take a 32-bit delay, and run a longer one at once. */
export const toTimerDelay = (ms: number): number => Math.min(ms, 2 ** 31 - 1)

export function checkCount(place: string, value: unknown, least: number): void {
  const isCount = value === Infinity || (Number.isInteger(value) && (value as number) >= least)
  check(isCount, place, value, `a whole number from ${least}`)
}

function checkFunction(place: string, value: unknown): void {
  check(value === undefined || typeof value === 'function', place, value, 'a function')
}

function toRetry(retry: number | RetryOptions): RetryOptions {
  if (typeof retry !== 'object') {
    checkCount('The option retry', retry, 0)
    return { times: retry }
  }
  checkOptions('retry', retry, ['times', 'delay', 'when'])
  const { times, delay, when } = retry
  checkCount('The option retry.times', times, 0)
  if (delay !== undefined && typeof delay !== 'function') checkTime('The option retry.delay', delay)
  checkFunction('The option retry.when', when)
  return { times, delay, when }
}

export function toPolicy(options: ActionOptions): Policy {
  const known = ['concurrency', 'limit', 'key', 'debounce', 'timeout', 'retry', 'rollback']
  checkOptions('action', options, known)
  const { concurrency = 'parallel', limit = 1, retry = 0, rollback = false } = options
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

/** The wait before the next attempt, or `undefined` if none follows. Throws what the options throw. */
export function retryDelay(
  { times, delay, when }: RetryOptions,
  attempt: number,
  error: unknown,
): number | undefined {
  if (attempt > times || (when && !when(error, attempt))) return undefined
  if (delay === undefined) {
    return Math.min(250 * 2 ** (attempt - 1), 30_000) * (1 - Math.random() / 2)
  }
  const ms = typeof delay === 'function' ? delay(attempt, error) : delay
  checkTime('What retry.delay returns', ms)
  return ms
}
