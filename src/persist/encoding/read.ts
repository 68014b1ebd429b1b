import { isMap, isRecord } from 'immutable'
import { show, TideError } from '../../errors'
import { isSameKind } from '../../state/diff'
import { isPlainObject, readPath } from '../../state/entries'
import { rebuild } from '../data/containers'
import type { Settings } from '../options'
import type { Steps } from '../storage/jobs'
import { openAny } from './collections'
import { damaged, decode } from './decode'
import type { MakeRecord } from './decode'
import { encode } from './encoder'
import { GIVEN, isCount, itemAround } from './item'
import type { Item } from './item'
import { decodeLoosely, migrate, stepsBetween } from './migrate'
import { buildRecord, lackingFields, savedFields, strangers, unknownRecord } from './records'
import type { Records } from './records'
import { checkFormat, parseEnvelope } from './serialize'
import type { Envelope } from './serialize'
import { walk } from './walk'

export type Reading =
  | {
      kind: 'item'
      /** In this release's version. */
      item: Item
      /** It was of an earlier version, or another library's. */
      isOutdated: boolean
      /** It lacks some of what the text holds, so the text is worth a backup. */
      isPartial: boolean
      /** A tab that writes format 1 has made it. */
      isFormer: boolean
    }
  /** No release could read it. */
  | { kind: 'corrupt'; error: unknown }
  /** It may be sound, but this release cannot use it. */
  | { kind: 'unusable'; error: unknown }

/** The data of an item that was just read, for the first who needs it. */
export const decoded = new WeakMap<Item, unknown>()

/** Makes the Records of saved data, and keeps those that this release does not know as they came. */
export function recordMaker(
  records: Records,
  onMisfit?: (why: 'name' | 'field') => void,
): MakeRecord {
  return (name, fields) => {
    if (!Object.hasOwn(records, name)) {
      const stranger = Object.fromEntries(fields)
      strangers.set(stranger, name)
      onMisfit?.('name')
      return stranger
    }
    const record = buildRecord(name, fields, records)
    const kept = fields.filter(([field]) => record.has(field))
    if (kept.length < fields.length) onMisfit?.('field')
    if (kept.length < [...record].length) {
      savedFields.set(record, new Set(kept.map(([key]) => key)))
      lackingFields.add(records)
    }
    return record
  }
}

/** Gives the saved root the kind of the state's, which may have gone from object to Map or back. */
export function fitRoot(data: unknown, { selection }: Settings): unknown {
  const { model } = selection
  if (typeof model !== 'object' || !model || isSameKind(data, model)) return selection.loosen(data)
  const isKeyed = isPlainObject(data) || isMap(data) || isRecord(data)
  if (!isKeyed || !(isPlainObject(model) || isMap(model))) {
    throw damaged(`its data is ${show(data)}, which is not the shape of the state`)
  }
  // Any key will do for a Map, and an object makes a string of it.
  const entries = isPlainObject(data) ? Object.entries(data) : ([...data] as [string, unknown][])
  return selection.loosen(rebuild(model, entries))
}

/** Throws if a path that is loaded holds a Record that this release does not know. */
function checkKnown(data: unknown, { selection, records }: Settings): void {
  for (const keys of selection.paths) {
    const wrapped = keys.reduceRight(
      (inner: unknown, key) => new Map([[key, inner]]),
      readPath(data, keys),
    )
    walk(wrapped, 'read', (value) => {
      const name = strangers.get(value)
      if (name !== undefined) throw unknownRecord(name, records)
      return openAny(value)
    })
  }
}

/** Throws if a later release has written it. */
export function checkNotLater(envelope: Envelope, { key, version }: Settings): void {
  checkFormat(envelope)
  if (!isCount(envelope.version) || envelope.version <= version) return
  const message = `The data under ${show(key)} has version ${envelope.version}, and this app has version ${version}. Nothing is saved until the app is updated or the data cleared.`
  throw new TideError('bad-data', message)
}

/** Never throws. `mayImport`: text that is not this library's goes to `importText`. */
export function* readItem(text: unknown, settings: Settings, mayImport?: boolean): Steps<Reading> {
  const { records, migrations, importText } = settings
  let kind: 'corrupt' | 'unusable' = 'corrupt'
  const misfits = new Set<string>()
  const make = recordMaker(records, (why) => misfits.add(why))

  /** If the app's own code throws, or its release is too old, that says nothing against the text. */
  function blameless<Result>(run: () => Result): Result {
    const before = kind
    kind = 'unusable'
    const result = run()
    kind = before
    return result
  }
  const makeRecord: MakeRecord = (name, fields) => blameless(() => make(name, fields))

  function* open(): Steps<Envelope> {
    try {
      return parseEnvelope(text)
    } catch (error) {
      if (!mayImport || !importText || typeof text !== 'string') throw error
      if (/^\s*(\{\s*"format":(\s*\d|$)|$)/.test(text)) throw error
      let data: unknown
      try {
        data = yield importText(text)
      } catch (cause) {
        // Text that is no JSON will not be any at the next start either.
        if (!(cause instanceof SyntaxError)) kind = 'unusable'
        throw cause
      }
      if (data === undefined) throw error
      misfits.add('import')
      const json: unknown = blameless(() =>
        JSON.parse(encode(settings.selection.loosen(data), records)),
      )
      return { format: 1, version: Math.min(1, settings.version), data: json }
    }
  }

  try {
    const envelope = yield* open()
    blameless(() => checkNotLater(envelope, settings))
    // The text of `serialize` has no version.
    const { version = 1, format } = envelope
    if (!isCount(version)) throw damaged(`its version is ${show(version)}`)

    const steps = stepsBetween(migrations, version, settings.version)
    let data = steps.length ? decodeLoosely(envelope.data) : decode(envelope.data, makeRecord)
    if (steps.length) {
      kind = 'unusable'
      data = yield* migrate(data as ReturnType<typeof decodeLoosely>, migrations, steps, makeRecord)
      // What a migration leaves out, its author has seen.
      misfits.delete('field')
    }
    data = fitRoot(data, settings)
    kind = 'unusable'
    if (misfits.delete('name')) checkKnown(data, settings)
    const encoded = steps.length ? encode(data, records, false) : JSON.stringify(envelope.data)
    const item = itemAround(encoded, envelope)
    // A later version has defaults of its own.
    if (version < settings.version) item.removed = item.removed.filter((mark) => mark !== GIVEN)
    decoded.set(item, data)
    return {
      kind: 'item',
      item,
      isOutdated: version < settings.version || misfits.has('import'),
      isPartial: misfits.size > 0,
      isFormer: format === 1 && !!envelope.sync,
    }
  } catch (error) {
    return { kind, error }
  }
}
