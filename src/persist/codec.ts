import { stringify, unflatten } from 'devalue'
import { isCollection, isRecord } from 'immutable'
import { show, TideError } from '../errors'
import { KINDS, openCollection } from './collections'
import { nameOf, strangers } from './records'
import type { Records } from './records'
import { flatten, messageOf, openNative, pairs, walk } from './walk'
import type { Branch } from './walk'

/** An Immutable value as devalue sees it: its kind, a Record's name, then its items. */
class Packed {
  constructor(readonly parts: unknown) {}
}

function openLeaf(value: object): undefined {
  try {
    if (!(value instanceof Date)) stringify(value)
  } catch {
    const name = value.constructor?.name || 'a class'
    throw new Error(`it is an instance of ${name}. Use plain data or a Record.`)
  }
}

function packRecord(name: string, fields: Iterable<[unknown, unknown]>): Branch {
  const close = (items: unknown[]): Packed => new Packed(['Record', name, ...items])
  return { items: flatten(fields), isKeyed: true, close }
}

/** Returns JSON text. */
export function encode(root: unknown, records: Records): string {
  const packed = walk(root, 'save', (value): Branch | undefined => {
    const stranger = strangers.get(value)
    if (stranger !== undefined) return packRecord(stranger, Object.entries(value))
    const native = openNative(value)
    if (native) return native
    if (isRecord(value)) return packRecord(nameOf(value, records), value)
    if (!isCollection(value)) return openLeaf(value)
    const branch = openCollection(value)
    return { ...branch, close: (items) => new Packed([branch.kind, ...items]) }
  })
  return stringify(packed, { I: (value) => value instanceof Packed && value.parts })
}

export type MakeRecord = (name: string, fields: [string, unknown][]) => unknown

function openPacked({ parts }: Packed, makeRecord: MakeRecord): Branch {
  const [kind, ...rest] = Array.isArray(parts) ? parts : []
  const known = KINDS.get(kind)
  if (!known && kind !== 'Record') throw new Error(`${show(kind)} is no kind of collection.`)
  const name: unknown = rest[0]
  if (!known && typeof name !== 'string') throw new Error('its Record has no name.')
  const branch: Branch = known
    ? { items: rest, isKeyed: known.isKeyed, close: known.build }
    : { items: rest.slice(1), isKeyed: true, close: (items) => makeRecord(`${name}`, pairs(items)) }
  if (branch.isKeyed && branch.items.length % 2) throw new Error('its last key has no value.')
  return branch
}

/** devalue writes a member for each item, so a sparse array in their place was not made by it. */
function pack(parts: unknown): Packed {
  if (Array.isArray(parts) && Object.keys(parts).length < parts.length) {
    throw new Error('A collection has gaps')
  }
  return new Packed(parts)
}

/** `json` is the text of `encode`, parsed. */
export function decode(json: unknown, makeRecord: MakeRecord): unknown {
  let packed: unknown
  try {
    // devalue checks the shape.
    packed = unflatten(json as unknown[], { I: pack })
  } catch (cause) {
    throw damaged(messageOf(cause), cause)
  }
  return walk(packed, 'read', (value) =>
    value instanceof Packed ? openPacked(value, makeRecord) : openNative(value),
  )
}

export function damaged(why: string, cause?: unknown): TideError {
  const message = `Cannot read the text: ${why}. It must be what serialize or persist wrote, whole and unchanged.`
  return new TideError('bad-data', message, { cause })
}
