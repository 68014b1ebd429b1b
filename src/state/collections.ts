import type * as Immutable from 'immutable'

// Immutable cannot be shaken, so the core never imports it. It tells a collection as Immutable's own
// predicates do: by the mark on its prototype, which is the same in every copy of the library.

// Each reads its mark by name: through one shared function, V8 would look them all up the slow way.
type Marked = Record<string, unknown> | undefined

export const isList = (value: unknown): value is Immutable.List<unknown> =>
  !!(value as Marked)?.['@@__IMMUTABLE_LIST__@@']

export const isMap = (value: unknown): value is Immutable.Map<unknown, unknown> =>
  !!(value as Marked)?.['@@__IMMUTABLE_MAP__@@']

export const isSet = (value: unknown): value is Immutable.Set<unknown> =>
  !!(value as Marked)?.['@@__IMMUTABLE_SET__@@']

export const isStack = (value: unknown): value is Immutable.Stack<unknown> =>
  !!(value as Marked)?.['@@__IMMUTABLE_STACK__@@']

export const isRecord = (value: unknown): value is Immutable.Record<object> =>
  !!(value as Marked)?.['@@__IMMUTABLE_RECORD__@@']

export const isIndexed = (value: unknown): value is Immutable.Collection.Indexed<unknown> =>
  !!(value as Marked)?.['@@__IMMUTABLE_INDEXED__@@']

export const isOrdered = (value: unknown): boolean =>
  !!(value as Marked)?.['@@__IMMUTABLE_ORDERED__@@']

/** Whether it is any of Immutable's collections, or a Record. */
export const isImmutable = (value: unknown): value is Immutable.Collection<unknown, unknown> =>
  !!(value as Marked)?.['@@__IMMUTABLE_ITERABLE__@@'] || isRecord(value)
