import * as Immutable from 'immutable'
import { checkSize, flatten, MAX_VALUES, pairs } from './walk'
import type { Branch } from './walk'

type AnyCollection = Immutable.Collection<unknown, unknown>

interface Kind {
  is(value: object): boolean
  isKeyed?: boolean
  build(items: unknown[]): unknown
}

/** By the name that the stored format gives them. The first that fits a value is its kind. */
export const KINDS = new Map<unknown, Kind>(
  Object.entries<Kind>({
    List: { is: Immutable.isList, build: (items) => Immutable.List(items) },
    OrderedMap: {
      is: Immutable.isOrderedMap,
      isKeyed: true,
      build: (items) => Immutable.OrderedMap(pairs(items)),
    },
    Map: { is: Immutable.isMap, isKeyed: true, build: (items) => Immutable.Map(pairs(items)) },
    OrderedSet: { is: Immutable.isOrderedSet, build: (items) => Immutable.OrderedSet(items) },
    Set: { is: Immutable.isSet, build: (items) => Immutable.Set(items) },
    Stack: { is: Immutable.isStack, build: (items) => Immutable.Stack(items) },
    KeyedSeq: {
      is: Immutable.isKeyed,
      isKeyed: true,
      build: (items) => Immutable.Seq.Keyed(pairs(items)),
    },
    IndexedSeq: { is: Immutable.isIndexed, build: (items) => Immutable.Seq.Indexed(items) },
    SetSeq: { is: Immutable.isCollection, build: (items) => Immutable.Seq.Set(items) },
  }),
)

/** Takes an Immutable collection apart, and names its kind. */
export function openCollection(value: AnyCollection): Branch & { kind: unknown } {
  const [kind, { isKeyed, build }] = [...KINDS].find(([, { is }]) => is(value))!
  // A lazy Seq does not know its size, and may have no end.
  const { size } = value as { size?: number }
  checkSize(size ?? value.take(MAX_VALUES + 1).count())
  const items = isKeyed ? flatten(value.entries()) : [...value.values()]
  return { kind, items, isKeyed, close: build }
}
