import { isMap, isRecord } from 'immutable'
import { show, TideError } from '../errors'
import { isSameKind } from '../state/diff'
import { isPlainObject, readPath } from '../state/entries'
import { damaged, decode, encode } from './codec'
import type { MakeRecord } from './codec'
import { rebuild } from './containers'
import { savedFields } from './fill'
import type { Stamped } from './merge'
import { decodeLoosely, migrate, openAny, stepsBetween } from './migrate'
import type { Settings } from './options'
import { buildRecord, strangers, unknownRecord } from './records'
import { FORMAT, laterFormat, parseEnvelope } from './serialize'
import { fromRows, isStamp, toRows } from './stamps'
import type { StampRow } from './stamps'
import { walk } from './walk'

export interface SavedFlow {
  at: number
  /** Encoded. It is decoded when its machine is there, so that one bad flow spoils nothing else. */
  snapshot: string
}

/** What is stored under the key. docs/persistence.md describes its text. */
export interface Item extends Stamped {
  flows: Map<string, SavedFlow>
  /** When this data began, from nothing or by a reset. */
  start: number
  /** The last reset. It voids all data that began before it. */
  reset: number
  /** The data has every saved write up to this stamp, so those stamps are no longer kept. */
  horizon: number
}

export type Reading =
  | { kind: 'item'; item: Item; isOutdated: boolean; dropsFields: boolean }
  /** No release could read it. */
  | { kind: 'corrupt'; error: unknown }
  /** It may be sound, but this release cannot use it. */
  | { kind: 'unusable'; error: unknown }

export function writeItem(item: Item, { version, records, sync }: Settings): string {
  const { start, reset, horizon } = item
  const flows = [...item.flows].map(
    ([name, { at, snapshot }]) => `${JSON.stringify(name)}:{"at":${at},"snapshot":${snapshot}}`,
  )
  const members = [
    `"format":${FORMAT},"version":${version},"data":${encode(item.data, records)}`,
    flows.length && `"flows":{${flows.join(',')}}`,
    sync && `"sync":${JSON.stringify({ start, reset, horizon, writes: toRows(item.stamps) })}`,
  ]
  return `{${members.filter(Boolean).join(',')}}`
}

const membersOf = (json: unknown): Record<string, unknown> => (isPlainObject(json) ? json : {})
const stampOf = (json: unknown): number => (isStamp(json) ? json : 0)

function isRow(row: unknown): row is StampRow {
  if (!Array.isArray(row) || row.length > 257 || !isStamp(row[0])) return false
  return row.slice(1).every((key) => typeof key === 'string')
}

/** All but the data. What is damaged here is left out, because the data is good without it. */
function readRest(envelope: Record<string, unknown>): Omit<Item, 'data'> {
  const { start, reset, horizon, writes } = membersOf(envelope.sync)
  const flows = Object.entries(membersOf(envelope.flows)).map(([name, json]) => {
    const { at, snapshot = null } = membersOf(json)
    return [name, { at: stampOf(at), snapshot: JSON.stringify(snapshot) }] as const
  })
  return {
    flows: new Map(flows),
    start: Math.max(stampOf(start), stampOf(reset)),
    reset: stampOf(reset),
    horizon: stampOf(horizon),
    stamps: fromRows(Array.isArray(writes) ? writes.filter(isRow) : []),
  }
}

/** A message for other tabs, never stored: it has no data, only what `readReset` reads. */
export function writeReset({ reset }: Item): string {
  return JSON.stringify({ format: FORMAT, sync: { reset } })
}

/** The stamp of the last reset, also in an item that this release cannot use. */
export function readReset(text: unknown): number {
  try {
    return stampOf(membersOf(parseEnvelope(text).sync).reset)
  } catch {
    return 0
  }
}

/** Gives the saved root the kind of `model`, which may have gone from object to Map or back. */
function fitRoot(data: unknown, model: unknown): unknown {
  if (!isPlainObject(model) && !isMap(model)) {
    if (typeof model !== 'object' || !model || isSameKind(data, model)) return data
  } else if (isSameKind(data, model)) return data
  else if (isPlainObject(data)) return rebuild(model, Object.entries(data))
  // Any key will do for a Map, and an object makes a string of it.
  else if (isMap(data) || isRecord(data)) return rebuild(model, [...data] as [string, unknown][])
  throw damaged(`its data is ${show(data)}, which is not the shape of the state`)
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

function laterVersion(saved: number, { key, version }: Settings): TideError {
  const message = `The data under ${show(key)} has version ${saved}, and this app has version ${version}. Nothing is saved until the app is updated or the data cleared.`
  return new TideError('bad-data', message)
}

/** Never throws. `model` is data of this release, for the kind of its root. */
export function readItem(text: unknown, settings: Settings, model: unknown): Reading {
  const { records, migrations } = settings
  let kind: 'corrupt' | 'unusable' = 'corrupt'
  let hasStrangers = false
  let dropsFields = false

  const makeRecord: MakeRecord = (name, fields) => {
    if (!Object.hasOwn(records, name)) {
      const stranger = Object.fromEntries(fields)
      strangers.set(stranger, name)
      hasStrangers = true
      return stranger
    }
    // If the app's own constructor throws, that says nothing against the text.
    const kindBefore = kind
    kind = 'unusable'
    const record = buildRecord(name, fields, records)
    kind = kindBefore
    const kept = fields.filter(([field]) => record.has(field))
    dropsFields ||= kept.length < fields.length
    if (kept.length < [...record].length) savedFields.set(record, new Set(kept.map(([key]) => key)))
    return record
  }

  try {
    const envelope = parseEnvelope(text)
    if (envelope.format > FORMAT) return { kind: 'unusable', error: laterFormat(envelope.format) }
    // The text of `serialize` has no version.
    const { version = 1 } = envelope
    if (!isStamp(version)) throw damaged(`its version is ${show(version)}`)
    if (version > settings.version) {
      return { kind: 'unusable', error: laterVersion(version, settings) }
    }

    const steps = stepsBetween(migrations, version, settings.version)
    let data = steps.length ? undefined : decode(envelope.data, makeRecord)
    if (steps.length) {
      const loose = decodeLoosely(envelope.data)
      kind = 'unusable'
      data = migrate(loose, migrations, steps, makeRecord)
      // What a migration leaves out, its author has seen.
      dropsFields = false
    }
    data = settings.selection.loosen(fitRoot(data, model))
    kind = 'unusable'
    if (hasStrangers) checkKnown(data, settings)
    const isOutdated = version < settings.version
    return { kind: 'item', item: { ...readRest(envelope), data }, isOutdated, dropsFields }
  } catch (error) {
    return { kind, error }
  }
}

/** The error if a later release wrote this text. It reads no more than it must. */
export function readLater(text: unknown, settings: Settings): TideError | undefined {
  try {
    const { format, version } = parseEnvelope(text)
    if (format > FORMAT) return laterFormat(format)
    if (isStamp(version) && version > settings.version) return laterVersion(version, settings)
  } catch {
    return undefined
  }
}
