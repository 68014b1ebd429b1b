import { Record as ImmutableRecord } from 'immutable'
import { check } from '../../checks'
import { show, suggest } from '../../errors'
import { isPlainObject } from '../../state/entries'

/** Record factories, or classes that extend one, by the name that they are saved under. */
export type Records = Readonly<Record<string, new (values: never) => object>>

export type AnyRecord = ImmutableRecord<Record<string, unknown>>

/**
 * Saved Records that this release does not know, as plain objects, with their names. Under a path
 * that it does not load, they are written back as they came.
 */
export const strangers = new WeakMap<object, string>()

/** Decoded Records that have gained fields since they were saved, with the fields they had. */
export const savedFields = new WeakMap<object, Set<string>>()

/** The `records` of which such a Record has been decoded. Most apps never need to look for one. */
export const lackingFields = new WeakSet<Records>()

export function checkRecords(records: unknown): void {
  check(isPlainObject(records), 'The option records', records, 'an object such as { Todo }')
  for (const [name, factory] of Object.entries(records)) {
    const isFactory = typeof factory === 'function' && ImmutableRecord.isRecord(factory.prototype)
    check(isFactory, `The record ${show(name)}`, factory, 'a Record factory or class')
  }
}

/** The first name wins, so that a later one can stand for a name of the past. */
export function nameOf(record: object, records: Records): string | undefined {
  const prototype: unknown = Object.getPrototypeOf(record)
  for (const name in records) if (records[name]!.prototype === prototype) return name
}

export function unknownRecord(name: string, records: Records): Error {
  const hint = suggest(name.slice(0, 100), Object.keys(records))
  return new Error(`the option records lacks ${show(name)}. ${hint}`)
}

/** Fields that the Record lacks are left out, and those that `fields` lacks get their default. */
export function buildRecord(
  name: string,
  fields: [string, unknown][],
  records: Records,
): AnyRecord {
  if (!Object.hasOwn(records, name)) throw unknownRecord(name, records)
  // `checkRecords` has seen that it makes Records.
  const made = new records[name]!(Object.fromEntries(fields) as never) as AnyRecord
  // A class's constructor may change what it is given, such as by making up a new id.
  return fields.reduce((record, [key, value]) => record.set(key, value), made)
}
