import type { Write } from '../state/state'
import { share } from './containers'
import { supplement } from './fill'
import { moduleOfEntry } from './flows'
import type { Item, SavedFlow } from './item'
import { merge } from './merge'
import type { Settings } from './options'
import { fromRows, newest, nextStamp, noStamps, stamp, toRows } from './stamps'
import type { StampRow, Stamps } from './stamps'
import { findWrites, noTouches, touch } from './touches'

/** This tab's copy of the item. It knows neither the store nor the storage. */
export interface Replica {
  item: Item
  /** Counts this tab's own changes. */
  revision: number
  note(write: Write): void
  /** Takes in what the noted writes have made of the tree. */
  collect(tree: unknown): void
  setFlow(name: string, snapshot: string | undefined): void
  /** Takes the place of the first item, which was empty. */
  load(item: Item): void
  /** Begins anew, in a way that voids every other tab's data. */
  reset(tree: unknown, at: number): void
  /** Forgets what only the stored item had. */
  strip(tree: unknown): void
  /** Takes in another tab's item. It is `void` if it is from before a reset. */
  adopt(other: Item): 'merged' | 'reset' | 'void'
  /** Drops the stamps of saved writes up to `limit`, by default the old ones. Read storage first. */
  prune(limit?: number): void
  /** Returns the function to call once the present item is stored. */
  beginSave(): () => void
  hasUnsaved(): boolean
}

/** How long a stamp is kept, in µs. Tabs have long heard of each other's saves by then. */
const STAMP_LIFE = 60_000_000

export function emptyItem(data: unknown, start: number, reset = 0): Item {
  return { data, stamps: noStamps(), flows: new Map(), start, reset, horizon: 0 }
}

function mergeFlows(own: Item['flows'], other: Item['flows']): Item['flows'] {
  const isLater = ([name, { at }]: [string, SavedFlow]): boolean => at > (other.get(name)?.at ?? -1)
  return new Map([...other, ...[...own].filter(isLater)])
}

function lastStamp({ stamps, flows, start, horizon }: Item): number {
  return Math.max(newest(stamps), start, horizon, ...[...flows.values()].map(({ at }) => at))
}

export function createReplica(first: unknown, settings: Settings): Replica {
  const { selection, records, sync } = settings
  const defaults = selection.toData(first)
  /** The stamps of this tab's writes that are not yet in storage. No horizon covers them. */
  const unsaved = new Set<number>()
  let touches = noTouches()
  let savedRevision = 0
  let seen = 0

  const tick = (): number => (seen = nextStamp(seen))

  function take(item: Item): void {
    replica.item = item
    seen = Math.max(seen, lastStamp(item))
  }

  function change(members: Partial<Item>): void {
    replica.item = { ...replica.item, ...members }
    replica.revision++
  }

  function beyond(horizon: number, stamps: Stamps): Stamps {
    const rows = toRows(stamps).flatMap(([at, ...keys]): StampRow[] => {
      if (at > horizon) return [[at, ...keys]]
      if (!unsaved.has(at)) return []
      unsaved.add(horizon + 1)
      return [[horizon + 1, ...keys]]
    })
    return fromRows(rows)
  }

  const replica: Replica = {
    item: emptyItem(defaults, tick()),
    revision: 0,
    note: (write) => void (sync && touch(touches, write, tick())),
    collect(tree) {
      const { item } = replica
      const data = share(item.data, selection.toData(tree, item.data), records)
      const noted = touches
      touches = noTouches()
      if (Object.is(data, item.data)) return
      // A write made while loading is replayed on top of what was loaded, so it counts as later.
      const floor = lastStamp(item) + 1
      for (const [written, ...keys] of sync ? findWrites(item.data, data, noted, tick()) : []) {
        const at = Math.max(written, floor)
        stamp(item.stamps, keys, at)
        unsaved.add(at)
      }
      change({ data })
    },
    setFlow(name, snapshot) {
      const flows = new Map(replica.item.flows)
      if (snapshot === undefined) flows.delete(name)
      else flows.set(name, { at: tick(), snapshot })
      change({ flows })
    },
    load: (item) => take({ ...item, start: item.start || replica.item.start }),
    reset(tree, time) {
      const at = Math.max(time, replica.item.start + 1)
      seen = Math.max(seen, at)
      touches = noTouches()
      change(emptyItem(selection.toData(tree), at, at))
    },
    strip(tree) {
      const flows = [...replica.item.flows].filter(([name]) =>
        settings.flows.includes(moduleOfEntry(name)),
      )
      take({ ...replica.item, data: selection.toData(tree), flows: new Map(flows) })
      savedRevision = replica.revision
    },
    adopt(other) {
      const own = replica.item
      if (own.reset > other.start) return 'void'
      if (other.reset > own.start) {
        // A copy, because stamps are changed in place and the same item may come again.
        take({ ...other, stamps: fromRows(toRows(other.stamps)) })
        savedRevision = replica.revision
        return 'reset'
      }
      const horizon = Math.max(own.horizon, other.horizon)
      const mine = { data: own.data, stamps: beyond(horizon, own.stamps) }
      const theirs = {
        data: supplement(other, own.data, defaults),
        stamps: fromRows(toRows(other.stamps).filter(([at]) => at > horizon)),
      }
      // The copy with the later horizon has writes that no stamp shows any more.
      const { data, stamps } = other.horizon < horizon ? merge(mine, theirs) : merge(theirs, mine)
      take({
        data: share(own.data, data, records),
        stamps,
        flows: mergeFlows(own.flows, other.flows),
        start: Math.max(own.start, other.start),
        reset: Math.max(own.reset, other.reset),
        horizon,
      })
      return 'merged'
    },
    prune(limit = tick() - STAMP_LIFE) {
      const { item } = replica
      const horizon = toRows(item.stamps).reduce(
        (last, [at]) => (at <= limit && !unsaved.has(at) ? Math.max(last, at) : last),
        item.horizon,
      )
      if (horizon > item.horizon) take({ ...item, horizon, stamps: beyond(horizon, item.stamps) })
    },
    beginSave() {
      const [revision, stamps] = [replica.revision, [...unsaved]]
      return () => {
        savedRevision = Math.max(savedRevision, revision)
        stamps.forEach((at) => unsaved.delete(at))
      }
    },
    hasUnsaved: () => replica.revision > savedRevision,
  }
  return replica
}
