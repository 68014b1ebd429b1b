import { Record as ImmutableRecord } from 'immutable'
import { check, show, suggest } from '../errors'
import { isPlainObject } from '../state/entries'

/** Record factories, or classes that extend one, by the name that they are saved under. */
export type Records = Readonly<Record<string, new (values: never) => object>>

type AnyRecord = ImmutableRecord<Record<string, unknown>>

export function checkRecords(records: unknown): void {
  check(isPlainObject(records), 'The option records', records, 'an object such as { Todo }')
  for (const [name, factory] of Object.entries(records)) {
    const isFactory = typeof factory === 'function' && ImmutableRecord.isRecord(factory.prototype)
    check(isFactory, `The record ${show(name)}`, factory, 'a Record factory or class')
  }
}

/** The first name wins, so that a later one can stand for a name of the past. */
export function nameOf(record: AnyRecord, records: Records): string {
  const prototype: unknown = Object.getPrototypeOf(record)
  for (const name in records) if (records[name]!.prototype === prototype) return name
  const fields = Object.keys(record.toObject()).join(', ')
  throw new Error(`its Record (${fields}) has no name. List it in the option records.`)
}

/** Fields that the Record lacks are left out, and those that `fields` lacks get their default. */
export function buildRecord(name: unknown, fields: [string, unknown][], records: Records): object {
  if (typeof name !== 'string' || !Object.hasOwn(records, name)) {
    const hint = suggest(String(name).slice(0, 100), Object.keys(records))
    throw new Error(`the option records lacks ${show(name)}. ${hint}`)
  }
  // `checkRecords` has seen that it makes Records.
  const made = new records[name]!(Object.fromEntries(fields) as never) as AnyRecord
  // A class's constructor may change what it is given, such as by making up a new id.
  return fields.reduce((record, [key, value]) => record.set(key, value), made)
}
