import type { Key } from '../state/path'
import type { ArgsOf, CheckedName, Content, ModuleName } from './names'
import type { ArgsForEach } from './unions'

/** Where a handler from `query` keeps what a store needs to watch it. */
export const QUERY = Symbol.for('tide-machine.query')

/** The mark of a handler from `query`, with the type of its keys. */
export interface IsQuery<QueryKey> {
  readonly [QUERY]: { readonly keyType?: QueryKey }
}

type HandlerAt<Actions, Name> =
  Name extends `${infer Module extends ModuleName<Actions>}.${infer Action}`
    ? Content<Actions[Module]>[Action & keyof Content<Actions[Module]>]
    : never

/** What tells the calls of that action apart. Only a query's key may be more than a name or number. */
export type KeyOf<Actions, Name> = string extends keyof Actions
  ? unknown
  : Key | KeyIn<HandlerAt<Actions, Name>>

type KeyIn<Handler> = Handler extends IsQuery<infer QueryKey> ? QueryKey : never

type QueriesIn<Module> = {
  [Action in keyof Module]: Module[Action] extends IsQuery<unknown> ? Action : never
}[keyof Module]

type Hint<Actions, Name> = Name extends `${infer Module extends ModuleName<Actions>}.${string}`
  ? `${Module}.${QueriesIn<Content<Actions[Module]>> & string}`
  : `${ModuleName<Actions>}.`

/** `Name` if it names a query; otherwise the queries that come close, which `Name` does not fit. */
export type QueryName<Actions, Name> = Name extends unknown
  ? string extends keyof Actions | Name
    ? CheckedName<Actions, Name>
    : [KeyIn<HandlerAt<Actions, Name>>] extends [never]
      ? Hint<Actions, Name>
      : Name
  : never

/** What a store offers for its queries. */
export interface QueryMembers<Actions> {
  /** Watches a query's key, and loads it unless it is fresh. Returns the function that ends the watch. */
  keepFresh: <Name extends string, Given extends ArgsOf<Actions, Name> = ArgsOf<Actions, Name>>(
    name: QueryName<Actions, Name>,
    ...args: ArgsForEach<ArgsOf<Actions, Name>, Given>
  ) => () => void
  /** Makes a key, a query or all queries stale. Watched keys run now, others at their next use. */
  invalidate<Name extends string = never>(
    this: void,
    name?: QueryName<Actions, Name>,
    key?: KeyOf<Actions, Name>,
  ): void
}
