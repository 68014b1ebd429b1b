import {
  isList,
  isMap,
  isOrderedMap,
  isOrderedSet,
  isRecord,
  isSet,
  isStack,
  Record,
} from 'immutable'
import { HIDDEN } from '../../inspect/mask'
import type { Shape } from '../../inspect/shape'
import { contentsOf, entriesOf } from './contents'

/** A value in one short line. `kind` picks its colour. */
export interface Summary {
  kind: 'string' | 'number' | 'keyword' | 'error' | 'hidden' | 'object'
  text: string
}

export const MAX_LINE = 80
const PREVIEWED = 4

export const formatCount = (count: number): string => count.toLocaleString('en-US')

export const clip = (text: string, length = MAX_LINE): string =>
  text.length > length ? `${text.slice(0, length - 1)}…` : text

// By test, since a minified build renames Immutable's constructors.
const KINDS = {
  OrderedMap: isOrderedMap,
  Map: isMap,
  OrderedSet: isOrderedSet,
  Set: isSet,
  List: isList,
  Stack: isStack,
  'native Map': (value: unknown) => value instanceof Map,
  'native Set': (value: unknown) => value instanceof Set,
}

function titleOf(value: object, { name, size, isList }: Shape): string {
  if (isRecord(value)) return Record.getDescriptiveName(value)
  const kind = Object.entries(KINDS).find(([, is]) => is(value))?.[0]
  if (kind || isList || size > 100) return `${kind ?? name}(${formatCount(size)})`
  return name === 'Object' ? '' : name
}

export function keyText(key: unknown): string {
  return typeof key === 'string' && key ? clip(key) : summarize(key, true).text
}

function summarizeObject(value: object, shape: Shape, isBrief: boolean): string {
  const { size, isList } = shape
  const title = titleOf(value, shape)
  if (isBrief || !size) return title || (size ? '{…}' : '{}')

  const parts = entriesOf(value, 0, PREVIEWED).map(([key, item]) => {
    const text = clip(summarize(item, true).text, 32)
    return isList ? text : `${clip(keyText(key), 20)}: ${text}`
  })
  if (size > PREVIEWED) parts.push('…')
  return `${title} ${isList ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`}`.trim()
}

/** A brief summary leaves out what the value holds. */
export function summarize(value: unknown, isBrief = false): Summary {
  if (value === HIDDEN) return { kind: 'hidden', text: HIDDEN }
  if (typeof value === 'string') return { kind: 'string', text: JSON.stringify(clip(value)) }
  if (typeof value === 'number') return { kind: 'number', text: `${value}` }
  if (typeof value === 'bigint') return { kind: 'number', text: clip(`${value}n`) }
  if (typeof value === 'function') return { kind: 'keyword', text: `function ${value.name}()` }
  if (typeof value !== 'object' || !value) return { kind: 'keyword', text: String(value) }
  const shape = contentsOf(value)
  if (typeof shape === 'string') return { kind: 'object', text: clip(shape) }
  if (value instanceof Error) {
    return { kind: 'error', text: clip(`${value.name}: ${value.message}`, 1000) }
  }
  return { kind: 'object', text: summarizeObject(value, shape, isBrief) }
}
