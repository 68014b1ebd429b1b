import { check, checkCount, checkOptions, checkTime } from '../checks'

/** The options of `explore`. */
export interface ExploreOptions {
  /**
   * How many requests may be lost in one run.
   * @default 0
   */
  failures?: number
  /**
   * The budget. If the orders exceed it, its later part is a seeded sample.
   * @default 10_000
   */
  runs?: number
  /**
   * How many `moves` make a run.
   * @default 4
   */
  depth?: number
  /**
   * Timers that are due later than this many ms after the start never fire.
   * @default one hour
   */
  horizon?: number
  /** Runs just the order that a failure named. */
  replay?: string
}

/** What bounds one run. */
export type Limits = Required<Pick<ExploreOptions, 'failures' | 'depth' | 'horizon'>>

export const HOUR = 3_600_000

export function readOptions(options: ExploreOptions): Limits & { runs: number; replay?: string } {
  checkOptions('explore', options, ['failures', 'runs', 'depth', 'horizon', 'replay'])
  const { failures = 0, runs = 10_000, depth = 4, horizon = HOUR, replay } = options
  checkCount('The option failures', failures, 0)
  checkCount('The option runs', runs, 1)
  check(Number.isInteger(depth) && depth >= 1, 'The option depth', depth, 'a whole number from 1')
  checkTime('The option horizon', horizon)
  return { failures, runs, depth, horizon, replay }
}
