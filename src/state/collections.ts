import type * as Immutable from 'immutable'

// Immutable cannot be shaken, so the core never imports it. It tells a collection as Immutable's own
// predicates do: by the mark on its prototype, which is the same in every copy of the library.

const hasMark = (value: unknown, mark: string): boolean =>
  !!(value as Record<string, unknown> | undefined)?.[mark]

export const isList = (value: unknown): value is Immutable.List<unknown> =>
  hasMark(value, '@@__IMMUTABLE_LIST__@@')

export const isMap = (value: unknown): value is Immutable.Map<unknown, unknown> =>
  hasMark(value, '@@__IMMUTABLE_MAP__@@')

export const isSet = (value: unknown): value is Immutable.Set<unknown> =>
  hasMark(value, '@@__IMMUTABLE_SET__@@')

export const isRecord = (value: unknown): value is Immutable.Record<object> =>
  hasMark(value, '@@__IMMUTABLE_RECORD__@@')

export const isIndexed = (value: unknown): value is Immutable.Collection.Indexed<unknown> =>
  hasMark(value, '@@__IMMUTABLE_INDEXED__@@')

export const isOrdered = (value: unknown): boolean => hasMark(value, '@@__IMMUTABLE_ORDERED__@@')

/** Whether it is any of Immutable's collections, or a Record. */
export const isImmutable = (value: unknown): value is Immutable.Collection<unknown, unknown> =>
  hasMark(value, '@@__IMMUTABLE_ITERABLE__@@') || isRecord(value)
