import { isPlainObject } from '../../state/entries'
import { FORMAT, parseEnvelope } from './serialize'
import type { Envelope } from './serialize'

/** When a path was written, in µs since 1970. */
export type Stamp = [at: number, ...keys: string[]]

export interface SavedFlow {
  at: number
  /** Encoded. It is decoded when its machine is there, so that one bad flow spoils nothing else. */
  snapshot: string
}

/** One version of what is stored under the key. docs/stored-format.md describes its text. */
export interface Item {
  /** Encoded, so that nothing that the app does to its objects can change it. */
  data: string
  /** The marks of the defaults that the user has removed. */
  removed: string[]
  flows: ReadonlyMap<string, SavedFlow>
  /** Tells this storage's item from another's. Empty until a tab with `sync` has written it. */
  id: string
  /** When this data began, from nothing or by a reset. */
  start: number
  /** The last reset. It voids all data that began before it. */
  reset: number
  /** For each tab, the number of its last change that is in the data. */
  seen: ReadonlyMap<string, number>
  /** The highest number that was dropped from `seen`. */
  floor: number
  writes: Stamp[]
  /** The newest stamp that was dropped from `writes`. */
  horizon: number
}

/** Among an item's `removed`, says that its reset was to a given state, to which no default is to be added. */
export const GIVEN = '*'

export function newItem(data: string, members?: Partial<Item>): Item {
  const [flows, seen] = [new Map(), new Map()]
  const counts = { start: 0, reset: 0, floor: 0, horizon: 0 }
  return { data, removed: [], flows, id: '', seen, writes: [], ...counts, ...members }
}

export function writeItem(item: Item, version: number, hasSync: boolean): string {
  const { data, removed, flows, writes, id, start, reset, floor, horizon, seen } = item
  let text = `{"format":${FORMAT},"version":${version},"data":${data},"removed":${JSON.stringify(removed)}`
  const entries = [...flows].map(
    ([name, { at, snapshot }]) => `${JSON.stringify(name)}:{"at":${at},"snapshot":${snapshot}}`,
  )
  if (entries.length) text += `,"flows":{${entries}}`
  if (hasSync)
    text += `,"sync":${JSON.stringify({ writes, id, start, reset, floor, horizon, seen: Object.fromEntries(seen) })}`
  return `${text}}`
}

/** A little below the largest safe integer, which leaves room to count on. */
export const isCount = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < 9e15

const membersOf = (json: unknown): Record<string, unknown> => (isPlainObject(json) ? json : {})
const itemsOf = (json: unknown): unknown[] => (Array.isArray(json) ? json : [])
const countOf = (json: unknown): number => (isCount(json) ? json : 0)
const isText = (json: unknown): json is string => typeof json === 'string'

const isStamp = (json: unknown): json is Stamp =>
  isCount(itemsOf(json)[0]) && itemsOf(json).slice(1).every(isText)

/** What is damaged around the data is left out, because the data is good without it. */
export function itemAround(data: string, envelope: Partial<Envelope>): Item {
  const { id, start, reset, seen, floor, writes, horizon } = membersOf(envelope.sync)
  const flows = Object.entries(membersOf(envelope.flows)).map(([name, json]) => {
    const { at, snapshot = null } = membersOf(json)
    return [name, { at: countOf(at), snapshot: JSON.stringify(snapshot) }] as const
  })
  return {
    data,
    removed: itemsOf(envelope.removed).filter(isText),
    flows: new Map(flows),
    // Format 1 has no id, but no two storages began in the same microsecond.
    id: isText(id) ? id : `${countOf(start) || ''}`,
    start: Math.max(countOf(start), countOf(reset)),
    reset: countOf(reset),
    seen: new Map(Object.entries(membersOf(seen)).map(([tab, count]) => [tab, countOf(count)])),
    floor: countOf(floor),
    writes: itemsOf(writes).filter(isStamp),
    horizon: countOf(horizon),
  }
}

/** All but the data, of any text. A release can read this much of an item that it cannot use. */
export function glance(text: unknown): Item {
  try {
    return itemAround('', parseEnvelope(text))
  } catch {
    return newItem('')
  }
}
