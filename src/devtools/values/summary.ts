import * as Immutable from 'immutable'
import { isMachineSnapshot } from 'xstate'
import { HIDDEN } from '../../inspect/mask'
import { isPlainObject } from '../../state/entries'
import { contentsOf, isActor, isElement } from './contents'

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
  OrderedMap: Immutable.isOrderedMap,
  Map: Immutable.isMap,
  OrderedSet: Immutable.isOrderedSet,
  Set: Immutable.isSet,
  List: Immutable.isList,
  Stack: Immutable.isStack,
  Seq: Immutable.isSeq,
  Snapshot: isMachineSnapshot,
}

function nameOf(value: object): string {
  if (Immutable.isRecord(value)) return Immutable.Record.getDescriptiveName(value)
  const known = Object.entries(KINDS).find(([, is]) => is(value))
  if (known) return known[0]
  if (value instanceof Map) return 'native Map'
  if (value instanceof Set) return 'native Set'
  return isPlainObject(value) ? '' : String(value.constructor?.name ?? '')
}

export function keyText(key: unknown): string {
  return typeof key === 'string' && key ? clip(key) : summarize(key, true).text
}

function summarizeObject(value: object, isBrief: boolean): string {
  if (isActor(value)) return `Actor ${value.id}`
  if (isElement(value)) return `<${value.nodeName.toLowerCase()}>`
  if (value instanceof Date) return Number.isNaN(+value) ? 'Invalid Date' : value.toISOString()
  if (value instanceof RegExp) return clip(String(value))
  const name = nameOf(value)
  const contents = contentsOf(value)
  if (!contents) return name
  const { size, isKeyed } = contents
  const isCounted = !isKeyed || Immutable.isMap(value) || value instanceof Map || size > 100
  const title = isCounted ? `${name || 'Object'}(${formatCount(size)})` : name
  if (isBrief || !size) return title || (size ? '{…}' : '{}')

  const parts = contents.slice(0, PREVIEWED).map(([key, item]) => {
    const text = clip(summarize(item, true).text, 32)
    return isKeyed ? `${clip(keyText(key), 20)}: ${text}` : text
  })
  if (size > PREVIEWED) parts.push('…')
  return `${title} ${isKeyed ? `{${parts.join(', ')}}` : `[${parts.join(', ')}]`}`.trim()
}

/** A brief summary leaves out what the value holds. */
export function summarize(value: unknown, isBrief = false): Summary {
  if (value === HIDDEN) return { kind: 'hidden', text: HIDDEN }
  if (typeof value === 'string') return { kind: 'string', text: JSON.stringify(clip(value)) }
  if (typeof value === 'number') return { kind: 'number', text: `${value}` }
  if (typeof value === 'bigint') return { kind: 'number', text: clip(`${value}n`) }
  if (typeof value === 'function') return { kind: 'keyword', text: `function ${value.name}()` }
  if (typeof value !== 'object' || !value) return { kind: 'keyword', text: String(value) }
  if (value instanceof Error) {
    return { kind: 'error', text: clip(`${value.name}: ${value.message}`, 1000) }
  }
  return { kind: 'object', text: summarizeObject(value, isBrief) }
}
