import { check } from '../checks'

/** What is left of `Params` once `Given` are given. */
type Rest<Params, Given> = Given extends [unknown, ...infer MoreGiven]
  ? Params extends [unknown, ...infer MoreParams]
    ? Rest<MoreParams, MoreGiven>
    : []
  : Params

type Curried<Params extends unknown[], Result> = Params extends [unknown, ...unknown[]]
  ? <Given extends Partial<Params>>(...args: Given) => Curried<Rest<Params, Given>, Result>
  : Result

/**
 * Collects arguments until it has `fn.length` of them, then calls `fn` with all that it has.
 *
 * @example
 * const add = curry((a: number, b: number) => a + b)
 * add(1)(2) === add(1, 2)
 */
export function curry<Params extends unknown[], Result, Given extends Partial<Params> | []>(
  fn: (...args: Params) => Result,
  ...args: Given
): Curried<Rest<Params, Given>, Result>
export function curry(fn: (...args: unknown[]) => unknown, ...args: unknown[]): unknown {
  check(typeof fn === 'function', 'The first argument of curry', fn, 'a function')
  return args.length >= fn.length
    ? fn(...args)
    : (...more: unknown[]) => curry(fn, ...args, ...more)
}
