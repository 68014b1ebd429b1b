import type { Key } from './path'

// One type is both the list that an editor completes from and the hint in a typo's error. These are
// only worked out for a step that is wrong or half typed.

/** One member of a union. */
type OneOf<Keys> = (Keys extends unknown ? (take: () => Keys) => void : never) extends (
  take: infer All,
) => void
  ? All extends () => infer Last
    ? Last
    : never
  : never

/** At most three members of a union. */
type Few<Keys, Taken extends unknown[] = []> = [Keys] extends [never]
  ? Taken[number]
  : Taken['length'] extends 3
    ? Taken[number]
    : Few<Exclude<Keys, OneOf<Keys>>, [...Taken, OneOf<Keys>]>

type Matching<Keys, Pattern> = Keys extends Key
  ? Lowercase<`${Keys}`> extends Pattern
    ? Keys
    : never
  : never

type Else<Found, Other> = [Found] extends [never] ? Other : Found

/** The keys that begin with as much of `Typed` as any does. */
type Nearest<Keys, Typed, Start extends string = ''> = Typed extends `${infer Letter}${infer Rest}`
  ? [Matching<Keys, `${Start}${Letter}${string}`>] extends [never]
    ? Keys
    : Nearest<Matching<Keys, `${Start}${Letter}${string}`>, Rest, `${Start}${Letter}`>
  : Keys

/** Of many keys, those that hold what was typed; if none does, it is a typo, and gets the nearest few. */
export type Close<Keys, Typed extends Key> = Typed extends ''
  ? Keys
  : [Keys] extends [Few<Keys>]
    ? Keys
    : Else<
        Matching<Keys, `${string}${Lowercase<`${Typed}`>}${string}`>,
        Few<Nearest<Keys, Lowercase<`${Typed}`>>>
      > &
        Key
