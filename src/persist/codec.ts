import { stringify, unflatten } from 'devalue'
import { isCollection, isRecord } from 'immutable'
import { show, TideError } from '../errors'
import { KINDS, openCollection } from './collections'
import { nameOf } from './records'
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

/** Returns JSON text. */
export function encode(root: unknown, records: Records): string {
  const packed = walk(root, 'save', (value): Branch | undefined => {
    const native = openNative(value)
    if (native) return native
    if (isRecord(value)) {
      const head = ['Record', nameOf(value, records)]
      const close = (items: unknown[]): Packed => new Packed([...head, ...items])
      return { items: flatten(value), isKeyed: true, close }
    }
    if (!isCollection(value)) return openLeaf(value)
    const branch = openCollection(value)
    return { ...branch, close: (items) => new Packed([branch.kind, ...items]) }
  })
  return stringify(packed, { I: (value) => value instanceof Packed && value.parts })
}

export type MakeRecord = (name: unknown, fields: [string, unknown][]) => unknown

function openPacked({ parts }: Packed, makeRecord: MakeRecord): Branch {
  const [kind, ...rest] = Array.isArray(parts) ? parts : []
  const known = KINDS.get(kind)
  if (!known && kind !== 'Record') throw new Error(`${show(kind)} is no kind of collection.`)
  const branch: Branch = known
    ? { items: rest, isKeyed: known.isKeyed, close: known.build }
    : { items: rest.slice(1), isKeyed: true, close: (items) => makeRecord(rest[0], pairs(items)) }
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
