import { isCollection, isMap, isRecord, Map as ImmutableMap } from 'immutable'
import { show, TideError } from '../errors'
import { isPlainObject } from '../state/entries'
import { decode } from './codec'
import type { MakeRecord } from './codec'
import { openCollection } from './collections'
import { rebuild } from './containers'
import { flatten, openNative, pairs, walk } from './walk'
import type { Branch } from './walk'

/**
 * Takes the data of the version before to its own. Records come and go as Maps whose `$record` entry
 * holds their name.
 */
export type Migration = (data: ImmutableMap<string, unknown>) => ImmutableMap<string, unknown>

export type Migrations = Readonly<Record<number, Migration>>

const NAME = '$record'

/** Opens any container, to be put together as it was. */
export function openAny(value: object): Branch | undefined {
  if (isPlainObject(value) || !(isRecord(value) || isCollection(value))) return openNative(value)
  if (!isRecord(value)) return openCollection(value)
  return { items: flatten(value), isKeyed: true, close: (items) => rebuild(value, pairs(items)) }
}

/** Decodes for migrations. `impostors` are the user's own Maps that happen to have the name's key. */
export function decodeLoosely(json: unknown): { data: unknown; impostors: Set<unknown> } {
  const made = new Set<unknown>()
  const data = decode(json, (name, fields) => {
    const map = ImmutableMap(fields).set(NAME, name)
    made.add(map)
    return map
  })
  const impostors = new Set<unknown>()
  walk(data, 'read', (value) => {
    if (isMap(value) && value.has(NAME) && !made.has(value)) impostors.add(value)
    return openAny(value)
  })
  return { data, impostors }
}

function runStep(step: Migration, version: number, data: unknown): unknown {
  // A root that is no object has no keys to make a Map of.
  const given = (isPlainObject(data) ? ImmutableMap(Object.entries(data)) : data) as never
  const result: unknown = step(given)
  if (isMap(result) || !isMap(given)) return result
  if (isPlainObject(result)) return result
  const message = `Migration ${version} returned ${show(result)}. It must return the data as a Map, at once.`
  throw new TideError('bad-data', message)
}

/** The versions after `from`, up to `to`, that have a step. */
export function stepsBetween(migrations: Migrations, from: number, to: number): number[] {
  return Object.keys(migrations)
    .map(Number)
    .filter((version) => version > from && version <= to)
    .sort((a, b) => a - b)
}

/** What a step throws comes out as it is. */
export function migrate(
  { data, impostors }: ReturnType<typeof decodeLoosely>,
  migrations: Migrations,
  steps: number[],
  makeRecord: MakeRecord,
): unknown {
  const result = steps.reduce((old, version) => runStep(migrations[version]!, version, old), data)
  return walk(result, 'migrate', (value) => {
    if (!isMap(value) || !value.has(NAME) || impostors.has(value)) return openAny(value)
    const name = value.get(NAME)
    const close = (items: unknown[]): unknown => makeRecord(`${name}`, pairs(items))
    return { items: flatten(value.remove(NAME)), isKeyed: true, close }
  })
}
