import type { Close } from './closeKeys'
import type { Key, Keys, Path } from './path'

// A path's type is found by walking that one path. Nothing lists all paths of a state, so its size
// and its recursive types cost nothing.

declare const missing: unique symbol
/** The result of a step that does not exist. */
export interface Missing {
  [missing]: true
}

type Leaf =
  | string
  | number
  | boolean
  | bigint
  | symbol
  | null
  | undefined
  | Date
  | RegExp
  | Set<unknown>
  | ((...args: never[]) => unknown)

// Immutable's types are told apart by a few members. Comparing them whole is slow, and fails for
// subtypes such as OrderedMap.
interface CollectionLike {
  toSeq(): unknown
  hashCode(): number
}
interface ListLike<Item> extends CollectionLike {
  setSize(size: number): unknown
  toArray(): Item[]
}
interface MapLike<Known, Item> extends CollectionLike {
  deleteAll(keys: never): unknown
  toArray(): [Known, Item][]
  toJSON(): unknown
}
interface RecordLike<Props> extends CollectionLike {
  wasAltered(): boolean
  toObject(): Props
  size?: never
}

interface NativeMapLike {
  get(key: never): unknown
  size: number
}

/** A key in both its spellings. */
type Twins<K> = K extends number ? K | `${K}` : K extends `${infer N extends number}` ? K | N : K

/** Whether the key is known only at run time. */
type IsWide<K> = string extends K
  ? true
  : number extends K
    ? true
    : `${number}` extends K
      ? true
      : false

type Index<K, Item, Gap> = K extends number | `${number}`
  ? Item | Gap
  : string extends K
    ? Item | Gap
    : Missing

type Entry<K, Known, Item, Gap> = string extends K | Known
  ? Item | Gap
  : [Extract<Twins<K>, Known> | Extract<Twins<Known>, K>] extends [never]
    ? Missing
    : Item | Gap

type Field<T, K, Gap> = string extends keyof T
  ? K extends keyof T
    ? T[K] | Gap
    : T[string & keyof T] | Gap
  : number extends keyof T
    ? Index<K, T[number & keyof T], Gap>
    : IsWide<K> extends true
      ? unknown
      : K extends keyof T
        ? T[K]
        : [Twins<K> & keyof T] extends [never]
          ? Missing
          : T[Twins<K> & keyof T]

type CollectionStep<T, K, Gap> =
  T extends RecordLike<infer Props>
    ? Field<Props, K, Gap>
    : T extends ListLike<infer Item>
      ? Index<K, Item, Gap>
      : T extends MapLike<infer Known, infer Item>
        ? // Immutable types the fields of `Map({ a: 1 })` one by one.
          string extends keyof ReturnType<T['toJSON']>
          ? Entry<K, Known, Item, Gap>
          : Field<ReturnType<T['toJSON']>, K, Gap>
        : Missing

/** The size of JavaScript's own Map can be read too. Only a read has a gap. */
type NativeMapStep<T, K, Gap> = [K, undefined] extends ['size', Gap]
  ? number
  : T extends ReadonlyMap<infer Known, infer Item>
    ? Entry<K, Known, Item, Gap>
    : Field<T, K, Gap>

/** One step into one member of a union. `Gap` is added where the entry may be absent. */
export type Step<T, K, Gap> = T extends Leaf
  ? Missing
  : T extends readonly unknown[]
    ? number extends T['length']
      ? Index<K, T[number], Gap>
      : IsWide<K> extends true
        ? T[number] | Gap
        : Field<Omit<T, keyof unknown[]>, K, Gap>
    : T extends CollectionLike
      ? CollectionStep<T, K, Gap>
      : T extends NativeMapLike
        ? NativeMapStep<T, K, Gap>
        : Field<T, K, Gap>

/** A step that some members of a union lack may give nothing; one that all lack is a typo. */
type Merge<Found, Gap> = unknown extends Found
  ? unknown
  : [Found] extends [Missing]
    ? [Found] extends [never]
      ? Gap
      : Missing
    : Found extends Missing
      ? Gap
      : Found

type Walk<T, Ks, Gap> = Ks extends readonly []
  ? T
  : unknown extends T
    ? unknown
    : Ks extends readonly [infer K, ...infer Rest]
      ? K extends unknown
        ? // Most steps exist in every member, and are spared the merge.
          Missing extends Step<T, K, Gap>
          ? Merge<Step<T, K, Gap>, Gap> extends infer Next
            ? [Next] extends [Missing]
              ? Next
              : Walk<Next, Rest, Gap>
            : never
          : Walk<Step<T, K, Gap>, Rest, Gap>
        : never
      : unknown

type Split<P> = P extends Keys
  ? P
  : string extends P
    ? Keys
    : P extends `${infer Head}.${infer Rest}`
      ? [Head, ...(string extends Rest ? [string] : Split<Rest>)]
      : [P]

/** The type read at a path: `ValueAt<State, 'user.name'>`. */
export type ValueAt<State, P> = Exclude<Walk<State, Split<P>, undefined>, Missing>

/** The type that may be written at a path. */
export type WritableAt<State, P> = Exclude<Walk<State, Split<P>, never>, Missing>

export type KeysOf<T> = T extends Leaf
  ? never
  : T extends readonly unknown[] | ListLike<unknown>
    ? number
    : T extends RecordLike<infer Props>
      ? keyof Props & Key
      : T extends MapLike<infer Known, unknown>
        ? Known & Key
        : T extends CollectionLike
          ? never
          : T extends ReadonlyMap<infer Known, unknown>
            ? Known & Key
            : keyof T & Key

/** The path up to its first wrong step, then what could stand there: the hint in an error. */
type Hint<T, Ks, Done extends Keys = []> = Ks extends readonly [infer K extends Key, ...infer Rest]
  ? Merge<Step<T, K, never>, never> extends infer Next
    ? Missing extends Next
      ? [KeysOf<T>] extends [never]
        ? Done
        : [...Done, Close<KeysOf<T>, K>]
      : Hint<Next, Rest, [...Done, K]>
    : never
  : never

export type Join<Ks> = Ks extends readonly [infer K extends Key, ...infer Rest]
  ? Rest extends []
    ? `${K}`
    : `${K}.${Join<Rest>}`
  : never

type Refusing<Hints, P> = Hints extends unknown ? ([P] extends [Hints] ? never : Hints) : never

/** `P` if it is a path of `State`; otherwise the paths that come close, which `P` does not fit. */
export type CheckedPath<State, P> = [Extract<Walk<State, Split<P>, undefined>, Missing>] extends [
  never,
]
  ? P
  : Refusing<P extends string ? Join<Hint<State, Split<P>>> : Readonly<Hint<State, P>>, P>

/** Computes a value from the state. It depends on the paths that it reads with `get`. */
export type Selector<State, Value> = (get: Get<State>) => Value

// Where a function takes a selector or a path, the selector's overload comes first. An editor
// completes from the first overload alone, so that one offers the paths too. An error recites every
// overload that has the right number of arguments, so for a path it asks for one too many.

/** A selector. `P` is `Path` itself unless the argument is a path. */
export type SelectorFirst<State, Value, P> =
  Selector<State, Value> | (Path extends P ? never : CheckedPath<State, P>)

/** The arguments after those of a selector's overload: none, unless it was given a path. */
export type NoMore<P> = Path extends P ? [] : [notThisOverload: never]

/** Reads the whole tree, a path or a selector. A missing path gives `undefined`. */
export interface Get<State> {
  (): State
  <Value, const P extends Path = Path>(
    selector: SelectorFirst<State, Value, P>,
    ...none: NoMore<P>
  ): Value
  <const P extends Path>(path: CheckedPath<State, P>): ValueAt<State, P>
}

/** A value, or a function from the present value to the next. */
export type Update<State, P> =
  unknown extends WritableAt<State, P>
    ? ((value: unknown) => unknown) | NonNullable<unknown> | null | undefined
    : | Exclude<WritableAt<State, P>, (...args: never[]) => unknown>
      | ((value: ValueAt<State, P>) => ValueAt<State, P>)

/** Writes a path. With one argument, returns the setter for that path. */
export interface SetPath<State> {
  <const P extends Path>(path: CheckedPath<State, P>): (update: Update<State, P>) => void
  <const P extends Path>(path: CheckedPath<State, P>, update: NoInfer<Update<State, P>>): void
}

/** Deletes the entry at a path. In a list, later items move up. */
export interface RemovePath<State> {
  <const P extends Path>(path: CheckedPath<State, P>): void
}

/** Calls the listener whenever the value changes. Returns the unsubscribe function. */
export interface Subscribe<State> {
  <Value, const P extends Path = Path>(
    selector: SelectorFirst<State, Value, P>,
    listener: (value: Value, previous: Value) => void,
    ...none: NoMore<P>
  ): () => void
  <const P extends Path>(
    path: CheckedPath<State, P>,
    listener: NoInfer<(value: ValueAt<State, P>, previous: ValueAt<State, P>) => void>,
  ): () => void
}
