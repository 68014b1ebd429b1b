import type { ActionContext } from '../api/tide'
import { check, checkFunction, checkOptions, checkTime } from '../checks'
import { toRetry } from '../policies/retry'
import type { RetryOptions } from '../policies/retry'

export type Occasion = 'focus' | 'online'

/** The options of `query`. */
export interface QueryOptions<Data = unknown, Context = ActionContext, QueryKey = unknown> {
  /**
   * Which calls are the same read. Any plain value, compared by value.
   * @default the data itself
   */
  key?: (data: Data) => QueryKey
  /**
   * For how many ms an answer needs no new request.
   * @default 0
   */
  fresh?: number
  /**
   * For how many ms a key that no one watches is remembered.
   * @default 5 minutes
   */
  keep?: number
  /** Runs when the key is forgotten, to remove its data from the tree. */
  forget?: (data: Data, context: Context) => unknown
  /** Whether the tree already holds something to show. It never makes a key fresh. */
  has?: (
    data: Data,
    get: (Context extends { get: unknown } ? Context : ActionContext)['get'],
  ) => unknown
  /** Runs again this many ms after each request, while the key is watched and the page is visible. */
  every?: number
  /**
   * When a watched, stale key runs again.
   * @default ['focus', 'online']
   */
  refetchOn?: readonly Occasion[]
  /** Fails each attempt with `timeout` after this many ms. */
  timeout?: number
  /**
   * Further attempts after a failure.
   * @default 0
   */
  retry?: number | RetryOptions
}

/** Checked options, with their defaults. A time of `Infinity` never comes. */
export interface Settings
  extends
    Pick<QueryOptions, 'key' | 'forget' | 'has'>,
    Required<Pick<QueryOptions, 'fresh' | 'keep' | 'every' | 'timeout' | 'refetchOn'>> {
  retry: RetryOptions
}

const OCCASIONS: Occasion[] = ['focus', 'online']

export function toSettings(options: QueryOptions): Settings {
  const known = ['key', 'fresh', 'keep', 'forget', 'has', 'every', 'refetchOn', 'timeout', 'retry']
  checkOptions('query', options, known)
  const { key, forget, has, refetchOn = OCCASIONS, retry = 0 } = options
  const { fresh = 0, keep = 300_000, every = Infinity, timeout = Infinity } = options
  const [functions, times] = [
    { key, forget, has },
    { fresh, keep, every, timeout },
  ]
  for (const [name, value] of Object.entries(functions)) checkFunction(`The option ${name}`, value)
  for (const [name, value] of Object.entries(times)) checkTime(`The option ${name}`, value)
  check(every, 'The option every', every, 'more than 0 ms')
  const isList = Array.isArray(refetchOn) && refetchOn.every((one) => OCCASIONS.includes(one))
  check(isList, 'The option refetchOn', refetchOn, 'an array of "focus" and "online"')
  return { ...functions, ...times, refetchOn, retry: toRetry(retry) }
}
