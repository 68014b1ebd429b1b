import { checkOptions } from '../../checks'
import { show, TideError } from '../../errors'
import { isPlainObject } from '../../state/entries'
import { damaged, decode } from './decode'
import { encode } from './encoder'
import { buildRecord, checkRecords } from './records'
import type { Records } from './records'
import { messageOf } from './walk'

export interface SerializeOptions {
  /**
   * Every kind of Record in the data, by a name that must stay the same from release to release.
   * @default {}
   */
  records?: Records
}

/** The format of the items that `persist` writes. Every release reads all earlier ones. */
export const FORMAT = 2

export type Envelope = Record<string, unknown> & { format: number }

function recordsOf(place: string, options: SerializeOptions): Records {
  checkOptions(place, options, ['records'])
  const { records = {} } = options
  checkRecords(records)
  return records
}

/** The JSON object around the data. Its format may be a later one. */
export function parseEnvelope(text: unknown): Envelope {
  if (typeof text !== 'string') throw damaged(`it is ${show(text)}, not a string`)
  // White space, to `trim`, includes the byte-order mark.
  const trimmed = text.trim()
  if (!trimmed) throw damaged('it is empty')
  let json: unknown
  try {
    json = JSON.parse(trimmed)
  } catch (cause) {
    const isWide = /^.{0,3}\0.\0/s.test(trimmed)
    throw damaged(isWide ? 'it is UTF-16 that was read as UTF-8' : messageOf(cause), cause)
  }
  const { format } = isPlainObject(json) ? json : {}
  if (!Number.isInteger(format) || (format as number) < 1) throw damaged('it has no format number')
  return json as { format: number }
}

/** Throws for a format that this release does not know. Its own format 2 always has `removed`. */
export function checkFormat({ format, removed }: Envelope): void {
  if (format < FORMAT || (format === FORMAT && removed)) return
  const message = `The data has format ${format}, in a form that this release of tide-machine does not know. Update it.`
  throw new TideError('bad-data', message)
}

/**
 * Turns a value into text that `deserialize` turns back, Immutable types, Dates, BigInts and
 * `undefined` included. The text is JSON, and safe inside a `<script>`. Throws `bad-data`, with the
 * path, for what it cannot hold.
 *
 * @example
 * const text = serialize(tide.get(), { records: { State, Todo } })
 */
export function serialize(value: unknown, options: SerializeOptions = {}): string {
  return `{"format":1,"data":${encode(value, recordsOf('serialize', options))}}`
}

/**
 * Turns the text of `serialize` back into its value. A byte-order mark and white space around it do
 * no harm. Throws `bad-data` for any other text. `Value` is your claim; nothing checks it.
 *
 * @example
 * const state = deserialize<AppState>(text, { records: { State, Todo } })
 */
export function deserialize<Value = unknown>(text: string, options: SerializeOptions = {}): Value {
  const records = recordsOf('deserialize', options)
  const envelope = parseEnvelope(text)
  checkFormat(envelope)
  return decode(envelope.data, (name, fields) => buildRecord(name, fields, records)) as Value
}
