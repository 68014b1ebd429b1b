/** What went wrong, for code to branch on. */
export type TideErrorCode =
  | 'unknown-action'
  | 'bad-path'
  | 'bad-option'
  | 'load-failed'
  | 'timeout'
  | 'cancelled'
  | 'loop'
  | 'bad-data'

/** Why a call was cancelled. */
export type CancelReason = 'superseded' | 'dropped' | 'refused' | 'aborted' | 'stopped'

/**
 * Every error that the library itself raises. What your own code throws is passed on as it is.
 *
 * @example
 * if (error instanceof TideError && error.code === 'timeout') showRetry()
 */
export class TideError extends Error {
  override name = 'TideError'
  declare readonly code: TideErrorCode
  /** Set when `code` is `cancelled`. */
  declare readonly reason?: CancelReason

  constructor(
    code: TideErrorCode,
    message: string,
    options?: { cause?: unknown; reason?: CancelReason },
  ) {
    super(message, options)
    this.code = code
    if (options?.reason) this.reason = options.reason
  }
}

/**
 * Tells a cancelled call from a failed one.
 *
 * @example
 * await tide.fire('search.run', text).catch((error) => {
 *   if (!isCancelled(error)) throw error
 * })
 */
export function isCancelled(
  error: unknown,
): error is TideError & { code: 'cancelled'; reason: CancelReason } {
  return error instanceof TideError && error.code === 'cancelled'
}

export function cancellation(name: string, reason: CancelReason): TideError {
  const message = `${show(name)} was cancelled: ${reason}. Catch it, or use useAction's submit.`
  return new TideError('cancelled', message, { reason })
}

/** Takes an error that has no caller to go to. Never throws. */
export type Report = (error: unknown, action?: string) => void

/** A value as a message quotes it. Never throws, whatever the value. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'function') return 'a function'
  if (Array.isArray(value)) return 'an array'
  return typeof value === 'object' && value ? 'an object' : String(value)
}

function editDistance(a: string, b: string): number {
  let row = [...Array(b.length + 1).keys()]
  for (const letter of a) {
    let left = row[0]!
    row = row.map((up, j) => {
      const diagonal = j ? row[j - 1]! + +(letter !== b[j - 1]) : Infinity
      return (left = Math.min(left + 1, up + 1, diagonal))
    })
  }
  return row.pop()!
}

/** The remedy for a mistyped name: the nearest one that exists. */
export function suggest(name: string, known: string[]): string {
  const [nearest] = known.sort((a, b) => editDistance(name, a) - editDistance(name, b))
  return nearest === undefined ? 'There are none.' : `Did you mean ${show(nearest)}?`
}

export function unknownAction(name: unknown, known: string[]): TideError {
  const hint = typeof name === 'string' ? suggest(name, known) : 'Name one as "module.action".'
  return new TideError('unknown-action', `Unknown action ${show(name)}. ${hint}`)
}
