import type { Get, SetPath } from '../state/pathTypes'
import type { Imported, ModuleName } from './names'

// Whether the handlers in `actions` were written for the store's state. It refuses only what cannot
// be right: a handler may know a part of the state, or more of it than the first state shows.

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

/** Machines are left out, and so are a file's `export const` and `export default`. */
type HandlerName<Module, Name extends keyof Module = keyof Module> =
  Extract<keyof Module, 'default' | 'getInitialSnapshot'> extends never
    ? Name extends string
      ? IsSame<Blank<Module, Name>, Readonly<Blank<Module, Name>>> extends true
        ? never
        : Name
      : never
    : never

// A handler's type may come from the very store that is being made, as in `Pick<typeof tide, 'set'>`.
// To learn it, the compiler checks the call of `createTide` a second time, from within. An interface
// lacks its inherited members while its base is being worked out. So the inner check stops at the search
// that is under way and accepts the call, and the circle ends.

interface Found<Value> {
  found: Value
}

/* eslint-disable @typescript-eslint/no-empty-object-type -- An alias has no such moment. */
interface ModuleSearch<Source> extends Found<StatesIn<Imported<Source>>> {}
/** A module that is written out in the call is a new type to the inner check. Its handlers are not. */
interface HandlerSearch<Handlers> extends Found<Found<StateOf<Handlers>>> {}
/* eslint-enable @typescript-eslint/no-empty-object-type */

/** `never` to the inner check. The condition keeps the lookup back until `Subject` is known. */
type Finding<Search, Subject> = Subject extends unknown ? Search['found' & keyof Search] : never

/** Each handler's name, with the state that it is typed for. */
type StatesIn<
  Module,
  Names extends keyof Module = HandlerName<Module>,
  Handlers = Extract<Module[Names], CallableFunction>,
> =
  Finding<HandlerSearch<Handlers>, Module> extends never
    ? never
    : Found<Names extends unknown ? [Names, StateOf<Module[Names]>] : never>

type MisfitsIn<State, States> = States extends [string, unknown]
  ? true extends Agree<State, States[1]>
    ? never
    : States[0]
  : never

type OneOf<Names> = (Names extends unknown ? (pick: () => Names) => void : never) extends (
  pick: infer Each,
) => void
  ? Each extends () => infer Name
    ? Name
    : never
  : never

/** One module after the other, so that the inner check begins no search of its own. */
type Misfits<State, Actions, Names = ModuleName<Actions>, Seen extends string = never> = [
  Names,
] extends [never]
  ? Seen
  : OneOf<Names> extends infer Name extends ModuleName<Actions>
    ? Finding<ModuleSearch<Actions[Name]>, Name> extends infer States extends Found<unknown>
      ? [States] extends [never]
        ? never
        : Misfits<
            State,
            Actions,
            Exclude<Names, Name>,
            Seen | `${Name}.${MisfitsIn<State, States['found']>}`
          >
      : never
    : never

/** A lookup and not a condition: where the types are still generic, the compiler takes it for `unknown`. */
type Verdict<Names extends string> =
  | { fits: unknown }[[Names] extends [never] ? 'fits' : never]
  | { actions: `${Names} is typed for another state` }

/** Older compilers take the inner check for a circle. Since 5.6, an array's iterator takes any value. */
type Checked<Actions> =
  [0] extends Parameters<ReturnType<never[]['values']>['next']> ? Actions : unknown

/** `unknown` if the handlers fit, and else options that no store has. */
export type FitsState<State, Actions> = NoInfer<Verdict<Misfits<State, Checked<Actions>>>>
