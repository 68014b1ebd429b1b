import { isCollection, isKeyed, isRecord, isSet } from 'immutable'
import type { AnyActorRef } from 'xstate'
import { isMachineSnapshot } from 'xstate'

export type Entry = readonly [key: unknown, value: unknown]

/** What a value holds, read a slice at a time. */
export interface Contents {
  size: number
  /** Whether the keys mean something, and are not just positions. */
  isKeyed: boolean
  slice(from: number, to: number): Entry[]
}

export function isActor(value: object): value is AnyActorRef {
  return 'sessionId' in value && 'getSnapshot' in value && 'send' in value
}

export function isElement(value: object): value is Node {
  return typeof Node !== 'undefined' && value instanceof Node
}

/** A getter that throws shows what it threw. */
function readField(value: object, key: string): unknown {
  try {
    return value[key as keyof object]
  } catch (error) {
    return error
  }
}

function ofFields(value: object, keys: string[]): Contents {
  return {
    size: keys.length,
    isKeyed: true,
    slice: (from, to) => keys.slice(from, to).map((key) => [key, readField(value, key)]),
  }
}

function ofIterable(items: Iterable<unknown>, size: number, hasKeys: boolean): Contents {
  function slice(from: number, to: number): Entry[] {
    const entries: Entry[] = []
    let index = 0
    for (const item of items) {
      // A keyed collection yields pairs.
      if (index >= from) entries.push(hasKeys ? (item as Entry) : [index, item])
      if (++index >= to) break
    }
    return entries
  }
  return { size, isKeyed: hasKeys, slice }
}

function ofIndexed(size: number, at: (index: number) => unknown): Contents {
  const slice = (from: number, to: number): Entry[] =>
    Array.from({ length: Math.min(to, size) - from }, (_, step) => [from + step, at(from + step)])
  return { size, isKeyed: false, slice }
}

/** `undefined` for a value that is not opened. An actor is one: it leads to the unmasked state. */
export function contentsOf(value: unknown): Contents | undefined {
  if (typeof value !== 'object' || !value || isActor(value) || isElement(value)) return undefined
  if (value instanceof Date || value instanceof RegExp) return undefined
  if (isRecord(value)) {
    const fields = value.toObject()
    return ofFields(fields, Object.keys(fields))
  }
  if (isCollection(value)) {
    // A lazy sequence has no size, and may have no end.
    const { size = Infinity } = value as { size?: number }
    if (size === Infinity) return undefined
    const hasKeys: boolean = isKeyed(value)
    const isIterated: boolean = hasKeys || isSet(value)
    return isIterated ? ofIterable(value, size, hasKeys) : ofIndexed(size, (at) => value.get(at))
  }
  if (value instanceof Map || value instanceof Set) {
    return ofIterable(value, value.size, value instanceof Map)
  }
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value)) {
    // Both are indexed, and have a length.
    const items = value as ArrayLike<unknown>
    return ofIndexed(items.length, (index) => items[index])
  }
  if (isMachineSnapshot(value)) {
    const ended = ['output', 'error'].filter((key) => readField(value, key) !== undefined)
    return ofFields(value, ['value', 'status', 'context', ...ended])
  }
  const isError = value instanceof Error
  return ofFields(value, isError ? Object.getOwnPropertyNames(value) : Object.keys(value))
}
