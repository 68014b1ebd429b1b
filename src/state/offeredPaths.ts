import type { Keys } from './path'
import type { CheckedPath, Join, KeysOf, Missing, Step } from './pathTypes'

// For the places where an editor completes a path that the compiler does not check.

/** As `Path`, but a union keeps its literals beside this. */
type AnyName = string & NonNullable<unknown>
type AnyPath = AnyName | readonly (AnyName | number)[]

/** The state of a store whose type is inferred. */
export type StateOf<Store> = Store extends {
  actor: { getSnapshot(): { context: { state: infer State } } }
}
  ? State
  : unknown

/** A list of any paths, inferred as `Paths`. */
export type OfferedPaths<State, Paths> =
  { [Index in keyof Paths]: CheckedPath<State, Paths[Index]> } | readonly AnyPath[]

/** The paths of up to three steps. An element is left out: it leads to a great many. */
type Listed<T, Done extends Keys = []> = Done['length'] extends 3
  ? never
  : KeysOf<Exclude<T, { addEventListener: unknown }>> extends infer K
    ? K extends Keys[number]
      ? [...Done, K] | Listed<Exclude<Step<T, K, never>, Missing>, [...Done, K]>
      : never
    : never

/** Any path, for where the caller writes `State`: TypeScript then infers no path that could be walked. */
export type ListedPath<State> = Join<Listed<State>> | Readonly<Listed<State>> | AnyPath
