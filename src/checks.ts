import { show, suggest, TideError } from './errors'

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && !!value && !Array.isArray(value)
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
}

/** Throws `bad-option` unless `valid`. `wanted` completes "… must be". */
export function check(
  valid: unknown,
  place: string,
  value: unknown,
  wanted: string,
): asserts valid {
  if (!valid) throw new TideError('bad-option', `${place} must be ${wanted}, not ${show(value)}.`)
}

/** Throws `bad-option` unless `options` is an object with none but the `known` keys. */
export function checkOptions(place: string, options: unknown, known: string[]): void {
  check(isObject(options), `The options of ${place}`, options, 'an object')
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) {
      throw new TideError(
        'bad-option',
        `${place} has no option ${show(key)}. ${suggest(key, known)}`,
      )
    }
  }
}

export function checkTime(place: string, value: unknown): void {
  check(typeof value === 'number' && value >= 0, place, value, 'a number of ms from 0')
}

export function checkCount(place: string, value: unknown, least: number): void {
  const isCount = value === Infinity || (Number.isInteger(value) && (value as number) >= least)
  check(isCount, place, value, `a whole number from ${least}`)
}

export function checkFunction(place: string, value: unknown): void {
  check(value === undefined || typeof value === 'function', place, value, 'a function')
}
