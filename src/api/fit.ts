import type { Get, SetPath } from '../state/pathTypes'
import type { Imported, ModuleName } from './names'
import type { ServiceContext } from './tide'

// Whether the handlers in `actions` were written for the store's state. It refuses only what cannot
// be right: a handler may know a part of the state, or more of it than the first state shows.

/** Any context with this state, and with nothing that would make the compiler look at the modules. */
type AnyContext<State> = Record<Exclude<keyof ServiceContext, 'get' | 'set'>, never> & {
  get: Get<State>
  set: SetPath<State>
}

// TypeScript 5.4 works out a function's result to infer its parameter, and the result may come from
// the store. So the usual handler, which takes this very state, is let through before that.
type Fits<State, Handler> = Handler extends (data: never, context: AnyContext<State>) => void
  ? true
  : Agree<State, StateOf<Handler>>

type StateOf<Handler> = Handler extends (data: never, context: infer Context) => void
  ? Context extends { set: SetPath<infer State> }
    ? State
    : Context extends { get: Get<infer State> }
      ? State
      : unknown
  : unknown

/** Includes `true` if some value could be of both types, as far as three levels show. */
type Agree<A, B, Depth extends unknown[] = []> = [A] extends [B]
  ? true
  : [B] extends [A]
    ? true
    : Depth['length'] extends 3
      ? true
      : MembersAgree<A, B, [...Depth, unknown]>

type MembersAgree<A, B, Depth extends unknown[]> = A extends unknown
  ? B extends unknown
    ? A extends B
      ? true
      : B extends A
        ? true
        : [A, B] extends [object, object]
          ? FieldsAgree<A, B, keyof A & keyof B, Depth>
          : false
    : never
  : never

type FieldsAgree<A, B, Shared extends keyof A & keyof B, Depth extends unknown[]> = [
  Shared,
] extends [never]
  ? Record<never, never> extends B
    ? true
    : false
  : false extends (
        Shared extends unknown
          ? true extends Agree<A[Shared], B[Shared], Depth>
            ? true
            : false
          : never
      )
    ? false
    : true

type IsSame<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false

/** The field with its modifiers, and without its type. */
type Blank<Module, Name extends keyof Module> = { [Field in Name]: 0 }

type MisfitsIn<State, Module, Name extends keyof Module = keyof Module> = Name extends string
  ? IsSame<Blank<Module, Name>, Readonly<Blank<Module, Name>>> extends true
    ? never
    : true extends Fits<State, Module[Name]>
      ? never
      : Name
  : never

/**
 * A file's `export const` and `export default` are left out. Their types come from their values, which
 * may use the store, so asking for them here would make inference run in a circle.
 */
type Misfits<State, Actions, Name = ModuleName<Actions>> =
  Name extends ModuleName<Actions>
    ? Imported<Actions[Name]> extends infer Module
      ? Extract<keyof Module, 'default' | 'getInitialSnapshot'> extends never
        ? `${Name}.${MisfitsIn<State, Module>}`
        : never
      : never
    : never

/** A lookup and not a condition: where the types are still generic, the compiler takes it for `unknown`. */
type Verdict<Names extends string> =
  | { fits: unknown }[[Names] extends [never] ? 'fits' : never]
  | { actions: `${Names} is typed for another state` }

/** `unknown` if the handlers fit, and else options that no store has. */
export type FitsState<State, Actions> = NoInfer<Verdict<Misfits<State, Actions>>>
