import { unflatten } from 'devalue'
import { show, TideError } from '../../errors'
import { KINDS, openNative } from './collections'
import { messageOf, pairs, walk } from './walk'
import type { Branch } from './walk'

/** An Immutable value as devalue sees it: its kind, a Record's name, then its items. */
class Packed {
  constructor(readonly parts: unknown) {}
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

const TEMPORAL =
  'Duration Instant PlainDate PlainTime PlainDateTime PlainMonthDay PlainYearMonth ZonedDateTime'

/** Where there is no Temporal, its values are read as their text, and do not cost the other data. */
function revivers(): Record<string, (parts: unknown) => unknown> {
  const names = 'Temporal' in globalThis ? [] : TEMPORAL.split(' ')
  return { I: pack, ...Object.fromEntries(names.map((name) => [`Temporal.${name}`, String])) }
}

/** `json` is the text of `encode`, parsed. */
export function decode(json: unknown, makeRecord: MakeRecord): unknown {
  let packed: unknown
  try {
    // devalue checks the shape.
    packed = unflatten(json as unknown[], revivers())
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
