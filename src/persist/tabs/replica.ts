import type { Item } from '../encoding/item'
import { mergeItems } from './join'
import type { Codec } from './codec'

// Each tab numbers its changes, and an item says how far it has each tab's. So of two versions it is
// known whether one has all of the other, or from which earlier one they parted, without any clock.

/** This tab's version of the item. It knows neither the store nor the storage. */
export interface Replica {
  /** This tab's, in `seen`. */
  name: string
  item: Item
  /** The version that storage last had, or from which this tab began anew. */
  base: Item
  /** The number of this tab's last change. */
  count: number
  /** Whether `item` has changes that `base` lacks. */
  isAhead(): boolean
  /** Whether `a` has all the changes of `b`. */
  covers(a: Item, b: Item): boolean
  change(members: Partial<Item>): void
  /** Forgets all that was before. */
  restart(item: Item): void
  /** Notes a version that is or was in storage. */
  noteStored(item: Item): void
  /** Takes in the changes of a version that has a past in common with this one. Storage's come first. */
  join(other: Item, isInStorage?: boolean): void
  /** Which changes the versions have that a join lacked: where its two parted. The caller empties it. */
  wanted: Item['seen'][]
  /** The known version that has the most of these changes and no others, if it has any. */
  versionWith(seen: Item['seen']): Item | undefined
  /** Takes a version that was wanted, and corrects the joins that lacked it. */
  recall(item: Item): void
  /** Moves the changes that are not stored onto a version that has taken the place of all earlier ones. */
  rebase(other: Item): void
  /** `item`, with few enough tabs in it. Others may build on it from now on. */
  share(): Item
}

/** A join whose fork was older than the place where its two parted. It may have undone a change. */
interface Guess {
  own: Item
  other: Item
  fork: Item
  merged: Item
}

const MAX_GUESSES = 8
const MAX_TABS = 16
/** Of the earlier versions that are kept. */
const [MAX_VERSIONS, MAX_CHARACTERS] = [64, 8_000_000]

export const randomId = (): string => Math.random().toString(36).slice(2, 10)

/** `blank` is what two tabs have in common that know of no earlier version. */
export function createReplica(first: Item, blank: () => Item, codec: Codec): Replica {
  const me = randomId()
  /** Oldest first. Some may be the place where two later ones parted. */
  let versions: Item[] = []
  let guesses: Guess[] = []
  /** For each tab, its last change that is known to have been stored. */
  const stored = new Map<string, number>()

  /** An item drops only tabs whose changes were stored long before. */
  const countIn = ({ seen, floor }: Item, tab: string): number =>
    seen.get(tab) ?? Math.min(stored.get(tab) ?? 0, floor)

  const covers = (a: Item, b: Item): boolean =>
    [...b.seen].every(([tab, count]) => countIn(a, tab) >= count)

  function remember(item: Item): void {
    if (!versions.some((known) => covers(known, item) && covers(item, known))) versions.push(item)
    let room = MAX_CHARACTERS
    versions = versions
      .slice(-MAX_VERSIONS)
      .reverse()
      .filter(({ data }, age) => (room -= data.length) > 0 || age < 4)
      .reverse()
  }

  /** Where `a` and `b` parted. Two such places are joined in their turn. */
  function forkOf(a: Item, b: Item): Item {
    const common = [replica.base, ...versions].filter((one) => covers(a, one) && covers(b, one))
    const last = common.filter((one) => !common.some((it) => covers(it, one) && !covers(one, it)))
    return last.length ? last.reduce((joined, one) => combine(one, joined)) : blank()
  }

  /** As far as `seen` goes, the version where the two parted. */
  function overlap(a: Item, b: Item): Item {
    const seen = [...a.seen].map(([tab, count]) => [tab, Math.min(count, countIn(b, tab))] as const)
    return { ...a, seen: new Map(seen) }
  }

  function combine(own: Item, other: Item, onGuess?: (guess: Guess) => void): Item {
    if (covers(other, own)) return other
    if (covers(own, other)) return own
    const fork = forkOf(own, other)
    const isExact = covers(fork, overlap(own, other))
    const merged = mergeItems(fork, own, other, codec, isExact)
    if (!isExact) onGuess?.({ own, other, fork, merged })
    return merged
  }

  function keepGuess(guess: Guess): void {
    guesses = [...guesses, guess].slice(-MAX_GUESSES)
  }

  /** Joins again where a later fork is known by now. What comes out differently is a change of this tab's. */
  function correctGuesses(): void {
    for (const guess of guesses.splice(0)) {
      const { own, other, fork, merged } = guess
      if (covers(fork, forkOf(own, other))) keepGuess(guess)
      else {
        const better = combine(own, other, keepGuess)
        if (better.data === merged.data) continue
        replica.change({ data: mergeItems(merged, better, replica.item, codec, false).data })
      }
    }
  }

  const replica: Replica = {
    name: me,
    item: first,
    base: first,
    count: 0,
    wanted: [],
    covers,
    isAhead: () => !covers(replica.base, replica.item),
    change(members) {
      const { item } = replica
      replica.count = Math.max(replica.count, item.floor, ...item.seen.values()) + 1
      replica.item = { ...item, ...members, seen: new Map(item.seen).set(me, replica.count) }
    },
    restart(item) {
      versions = [item]
      guesses = []
      replica.item = replica.base = item
    },
    noteStored(item) {
      item.seen.forEach((count, tab) => stored.set(tab, Math.max(count, stored.get(tab) ?? 0)))
      remember(item)
    },
    join(other, isInStorage) {
      const [one, two] = isInStorage ? [replica.item, other] : [other, replica.item]
      replica.item = combine(one, two, (guess) => {
        keepGuess(guess)
        replica.wanted.push(overlap(one, two).seen)
      })
      remember(other)
      correctGuesses()
    },
    versionWith(seen) {
      const bound = { ...replica.item, seen }
      const found = forkOf(bound, bound)
      return found.seen.size ? found : undefined
    },
    recall(item) {
      if (guesses.some(({ own, other }) => covers(overlap(own, other), item))) remember(item)
      correctGuesses()
    },
    rebase(other) {
      const { base, item } = replica
      const isAhead = replica.isAhead()
      replica.restart(other)
      if (!isAhead) return
      const merged = mergeItems(base, item, other, codec)
      // Only the changes that were moved are in it.
      const moved = [...item.seen].filter(([tab, count]) => count > countIn(base, tab))
      replica.item = { ...merged, seen: new Map([...other.seen, ...moved]) }
    },
    share() {
      const { item, base } = replica
      const seen = new Map(item.seen)
      let { floor } = item
      for (const [tab, count] of [...seen].sort(([, a], [, b]) => a - b)) {
        if (seen.size <= MAX_TABS || count > countIn(base, tab)) continue
        seen.delete(tab)
        floor = Math.max(floor, count)
      }
      replica.item = { ...item, id: item.id || randomId(), seen, floor }
      remember(replica.item)
      return replica.item
    },
  }
  return replica
}
