import { isMap, Map as ImmutableMap } from 'immutable'
import { show, TideError } from '../../errors'
import { isPlainObject } from '../../state/entries'
import type { Steps } from '../storage/jobs'
import { openAny } from './collections'
import { decode } from './decode'
import type { MakeRecord } from './decode'
import { flatten, pairs, walk } from './walk'

type Data = ImmutableMap<string, unknown>

/**
 * Takes the data of the version before to its own. Records come and go as Maps whose `$record` entry
 * holds their name. It may return a promise.
 */
export type Migration = (data: Data) => Data | PromiseLike<Data>

export type Migrations = Readonly<Record<number, Migration>>

const NAME = '$record'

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

function* runStep(step: Migration, version: number, data: unknown): Steps<unknown> {
  // A root that is no object has no keys to make a Map of.
  const given = (isPlainObject(data) ? ImmutableMap(Object.entries(data)) : data) as never
  const result = yield step(given)
  if (isMap(result) || !isMap(given)) return result
  if (isPlainObject(result)) return result
  const message = `Migration ${version} returned ${show(result)}. It must return the data as a Map.`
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
export function* migrate(
  { data, impostors }: ReturnType<typeof decodeLoosely>,
  migrations: Migrations,
  steps: number[],
  makeRecord: MakeRecord,
): Steps<unknown> {
  let result = data
  for (const version of steps) result = yield* runStep(migrations[version]!, version, result)
  return walk(result, 'migrate', (value) => {
    if (!isMap(value) || !value.has(NAME) || impostors.has(value)) return openAny(value)
    const name = value.get(NAME)
    const close = (items: unknown[]): unknown => makeRecord(`${name}`, pairs(items))
    return { items: flatten(value.remove(NAME)), isKeyed: true, close }
  })
}
