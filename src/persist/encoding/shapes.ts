import { isCollection, isRecord } from 'immutable'
import { isPlainObject } from '../../state/entries'
import { indexesOf, openCollection } from './collections'
import { nameOf, strangers } from './records'
import type { Records } from './records'
import { unzip } from './walk'

/** How a value is spelled in devalue's flat format, and what it holds. */
export interface Shape {
  /** The text before its members. It is all there is to a value without `values`. */
  head: string
  /** For a value that takes two slots: the tag in the first, which refers to the second. */
  tag?: string
  /** What comes before the members of an Immutable value: its kind, and a Record's name. */
  lead?: unknown[]
  keys?: unknown[]
  values?: unknown[]
  /** Spells a key in place. Without it, a key is a value like any other. */
  label?: (key: never) => string
  /** What of the value the text cannot hold. */
  loss?: string
  /** The loss is only of its class or its extra fields, which `serialize` lets pass. */
  isTolerated?: boolean
}

export interface ShapeOptions {
  records: Records
  /** Writes nothing that format 1 lacks. */
  isDense?: boolean
  /** Writes a Record that has no name as a plain object. */
  isLoose?: boolean
}

const ESCAPED = /[<\u2028\u2029]/g
const escape = (char: string): string =>
  `\\u${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`

/** JSON that is safe inside a script. */
export const quote = (text: string): string => JSON.stringify(text).replace(ESCAPED, escape)

const asField = (key: string): string => `${quote(key)}:`
const asItem = (key: string): string => `${quote(key)},`
const asIndex = (index: number): string => `${index},`

/** The indexes by which the format stands for these values. */
export function codeOf(value: unknown): number | undefined {
  if (value === undefined) return -1
  if (typeof value !== 'number' || (value && Number.isFinite(value))) return undefined
  if (value) return value > 0 ? -4 : -5
  return Number.isNaN(value) ? -3 : 1 / value < 0 ? -6 : undefined
}

export function spell(value: unknown): string {
  if (typeof value === 'string') return quote(value)
  if (typeof value === 'bigint') return `["BigInt","${value}"]`
  if (typeof value !== 'function' && typeof value !== 'symbol') return `${value}`
  throw new Error(`it is a ${typeof value}. Keep it out of what is saved.`)
}

function plainShape(value: Record<string, unknown>): Shape {
  let keys = Object.keys(value)
  let loss: string | undefined
  if (Object.hasOwn(value, '__proto__')) {
    keys = keys.filter((key) => key !== '__proto__')
    loss = 'it has the key "__proto__". Use a Map.'
  }
  for (const symbol of Object.getOwnPropertySymbols(value)) {
    if ({}.propertyIsEnumerable.call(value, symbol))
      loss = 'it has a symbol as a key. Use a string.'
  }
  const values = keys.map((key) => value[key])
  return Object.getPrototypeOf(value)
    ? { head: '{', keys, values, label: asField, loss }
    : { head: '["null"', keys, values, label: asItem, loss }
}

function recordShape(name: string, fields: Iterable<[unknown, unknown]>): Shape {
  return { head: '[', ...unzip(fields), tag: 'I', lead: ['Record', name] }
}

function bufferText(bytes: Uint8Array): string {
  let binary = ''
  for (let at = 0; at < bytes.length; at += 0x4000) {
    binary += String.fromCharCode(...bytes.subarray(at, at + 0x4000))
  }
  return `["ArrayBuffer","${btoa(binary)}"]`
}

const tagged = (...parts: string[]): Shape => ({ head: `[${parts.map(quote)}]` })

type Classes = Record<string, (new (text: string) => object) | undefined>

/** `name` is the class of JavaScript's own that the value is, or claims to be. */
function builtInShape(value: object, name: string): Shape | undefined {
  if (Array.isArray(value)) {
    const keys = indexesOf(value)
    if (!keys) return { head: '[', values: value }
    return {
      head: `[-7,${value.length}`,
      keys,
      values: keys.map((at) => value[at]),
      label: asIndex,
    }
  }
  // Only the bytes in view: the buffer may be huge, and hold what is no part of the state.
  if (ArrayBuffer.isView(value)) {
    const { buffer, byteOffset, byteLength } = value
    return { head: bufferText(new Uint8Array(buffer, byteOffset, byteLength)), tag: name }
  }
  if (name === 'ArrayBuffer') return { head: bufferText(new Uint8Array(value as ArrayBuffer)) }
  if (name === 'Map') return { head: '["Map"', ...unzip(value as Map<unknown, unknown>) }
  if (name === 'Set') return { head: '["Set"', values: [...(value as Set<unknown>)] }
  if (name === 'Date') return tagged(name, new Date(+value).toJSON() ?? '')
  if (name === 'RegExp') {
    const { source, flags } = new RegExp(value as RegExp)
    return flags ? tagged(name, source, flags) : tagged(name, source)
  }
  if (/^(Number|String|Boolean|BigInt)$/.test(name)) {
    if (Object(value.valueOf()) !== value) return { head: '["Object"', values: [value.valueOf()] }
  }
  const { Temporal } = globalThis as { Temporal?: Classes }
  if (name === 'URL') return tagged(name, `${new URL(`${value}`)}`)
  if (name === 'URLSearchParams') return tagged(name, `${value}`)
  // A polyfill that the app only imports is not there for the reader.
  const temporal = name.startsWith('Temporal.') && Temporal?.[name.slice(9)]
  if (temporal && value instanceof temporal) return tagged(name, `${value}`)
}

/** Throws for a value of which nothing can be written. */
export function shapeOf(value: object, { records, isDense, isLoose }: ShapeOptions): Shape {
  if (isPlainObject(value)) {
    const name = strangers.get(value)
    return name === undefined ? plainShape(value) : recordShape(name, Object.entries(value))
  }
  if (isRecord(value)) {
    const name = nameOf(value, records)
    if (name !== undefined) return recordShape(name, value)
    if (isLoose) return plainShape(value.toObject())
    const fields = Object.keys(value.toObject()).join(', ')
    throw new Error(`its Record (${fields}) has no name. List it in the option records.`)
  }
  if (isCollection(value)) {
    const { kind, ...members } = openCollection(value, isDense)
    return { head: '[', tag: 'I', lead: [kind], ...members }
  }

  const base = [Array, Date, Map, Set].find((type) => value instanceof type)
  const name = base?.name ?? {}.toString.call(value).slice(8, -1)
  const shape = builtInShape(value, name)
  const own = value.constructor?.name || 'a class'
  const instance = `it is an instance of ${own}`
  if (!shape) throw new Error(`${instance}. Use plain data or a Record.`)
  // Not by its name, which a subclass may share, nor by identity, which differs between frames.
  const above = Object.getPrototypeOf(Object.getPrototypeOf(value)) as object | null
  const isOwn = base
    ? !Object.getPrototypeOf(above)
    : name.split('.').at(-1) === own ||
      value.constructor === (globalThis as unknown as Classes)[name]
  if (!isOwn)
    return { ...shape, isTolerated: true, loss: `${instance}, and comes back as a plain ${name}.` }
  const hasFields =
    base && Object.values(value).length > (base === Array ? shape.values!.length : 0)
  return hasFields
    ? {
        ...shape,
        isTolerated: true,
        loss: `${instance} with extra fields, and comes back without them.`,
      }
    : shape
}
