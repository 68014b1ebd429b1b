import { isCollection, isKeyed, isRecord, isSeq } from 'immutable'
import type { AnyMachineSnapshot } from 'xstate'
import { isPlainObject } from '../state/entries'

/** An object as a preview sees it. Looking at one costs the same however many entries it has. */
export interface Shape {
  name: string
  size: number
  isList: boolean
  entries: Iterable<readonly [key: unknown, value: unknown]>
}

type Loose = Record<string, unknown>

/** Listing an object's keys costs its size, so those of big ones are listed once. */
const bigKeyLists = new WeakMap<object, string[]>()

function keysOf(value: object): string[] {
  const keys = bigKeyLists.get(value) ?? Object.keys(value)
  if (keys.length > 1000) bigKeyLists.set(value, keys)
  return keys
}

function* fields(value: object, keys: string[]): Shape['entries'] {
  for (const key of keys) yield [key, (value as Loose)[key]]
}

function* numbered(items: Iterable<unknown>): Shape['entries'] {
  let index = 0
  for (const item of items) yield [index++, item]
}

function keyed(name: string, value: object, keys = keysOf(value)): Shape {
  return { name, size: keys.length, isList: false, entries: fields(value, keys) }
}

function list(name: string, size: number, items: Iterable<unknown>): Shape {
  return { name, size, isList: true, entries: numbered(items) }
}

/** What is recognised by its methods is shown in part, so one of them alone does not decide. */
function hasMethods(value: object, ...names: string[]): boolean {
  return names.every((name) => typeof (value as Loose)[name] === 'function')
}

/** XState's own `isMachineSnapshot` takes any object that has the keys `machine` and `value`. */
export function isSnapshot(value: unknown): value is AnyMachineSnapshot {
  if (typeof value !== 'object' || !value) return false
  return 'machine' in value && hasMethods(value, 'matches', 'can', 'hasTag')
}

/** A label for objects that lead to a whole page, component tree or actor system. */
function labelOf(value: Loose): string | undefined {
  if (value.window === value) return '[Window]'
  if (typeof value.nodeType === 'number' && hasMethods(value, 'cloneNode', 'contains')) {
    return `[Node ${String(value.nodeName).toLowerCase()}]`
  }
  if (hasMethods(value, 'preventDefault', 'stopPropagation')) return `[Event ${String(value.type)}]`
  if (typeof value.$$typeof === 'symbol') return '[React element]'
  if ('sessionId' in value && hasMethods(value, 'send', 'getSnapshot'))
    return `[Actor ${String(value.id)}]`
  if (hasMethods(value, 'getInitialSnapshot', 'transition')) return '[Actor logic]'
  if (ArrayBuffer.isView(value)) return `[${value.constructor.name} of ${value.byteLength} bytes]`
  return undefined
}

/** The object's entries, or the text that stands for it. Throws what a getter or proxy throws. */
export function shapeOf(value: object): Shape | string {
  if (Array.isArray(value)) return list('Array', value.length, value)
  if (isRecord(value)) return keyed('Record', value.toObject())
  // A lazy sequence runs its owner's code, and may never end.
  if (isSeq(value)) return '[Seq]'
  if (isCollection(value) || value instanceof Map || value instanceof Set) {
    // Every collection that is no Seq knows its size.
    const { size } = value as { size: number }
    if (!isKeyed(value) && !(value instanceof Map)) return list('List', size, value)
    return { name: 'Map', size, isList: false, entries: value }
  }
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date'
  if (value instanceof RegExp || value instanceof URL) return String(value)
  if (value instanceof Error) {
    const keys = ['name', 'message', ...Object.keys(value), ...(value.cause ? ['cause'] : [])]
    return keyed('Error', value, [...new Set(keys)])
  }
  if (isSnapshot(value)) {
    const ends = (['output', 'error'] as const).filter((key) => value[key] !== undefined)
    return keyed('Snapshot', value, ['status', 'value', 'context', ...ends])
  }
  const label = labelOf(value as Loose)
  if (label) return label
  if (isPlainObject(value)) return keyed('Object', value)
  const shape = keyed(value.constructor.name, value)
  return shape.size ? shape : `[${shape.name}]`
}
