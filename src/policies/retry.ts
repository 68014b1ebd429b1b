import { checkCount, checkFunction, checkOptions, checkTime } from '../checks'
import type { Clock } from '../engine/clock'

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

export function toRetry(retry: number | RetryOptions): RetryOptions {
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

/** The wait before the next attempt, or `undefined` if none follows. Throws what the options throw. */
export function retryDelay(
  { times, delay, when }: RetryOptions,
  attempt: number,
  error: unknown,
  clock: Clock,
): number | undefined {
  if (attempt > times || (when && !when(error, attempt))) return undefined
  if (delay === undefined) {
    return (
      Math.min(250 * 2 ** (attempt - 1), 30_000) * (1 - (clock.random?.() ?? Math.random()) / 2)
    )
  }
  const ms = typeof delay === 'function' ? delay(attempt, error) : delay
  checkTime('What retry.delay returns', ms)
  return ms
}
