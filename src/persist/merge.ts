import { isSequence } from '../state/entries'
import { openBoth, rebuild } from './containers'
import type { Entry } from './containers'
import { newest, noStamps } from './stamps'
import type { Stamps } from './stamps'

/** What one copy of the data has at a path. */
interface Side {
  /** Missing if the copy has nothing there. */
  entry: Entry | undefined
  stamps: Stamps | undefined
  /** When this path, or one above it, was last replaced. */
  at: number
}

export interface Stamped {
  data: unknown
  stamps: Stamps
}

function rootOf({ data, stamps }: Stamped): Side {
  return { entry: ['', data], stamps, at: stamps.at }
}

function childOf(parent: Side, name: string, entry: Entry | undefined): Side {
  const stamps = parent.stamps?.below.get(name)
  return { entry, stamps, at: Math.max(parent.at, stamps?.at ?? 0) }
}

/** `favoured` wins where the stamps do not tell. */
function mergeSides(favoured: Side, other: Side): Side {
  const [winner, loser] = other.at > favoured.at ? [other, favoured] : [favoured, other]
  const isLevel = winner.at === loser.at
  const [value, rival] = [winner.entry?.[1], loser.entry?.[1]]
  if (newest(loser.stamps) <= winner.at) return winner
  // An index names the same item only if neither list has been replaced since they were one.
  const both = isLevel || !isSequence(value) ? openBoth(value, rival) : undefined
  // If level, the loser's writes made their missing parent. If not, they went into what is gone.
  if (!both) return isLevel && newest(loser.stamps) > newest(winner.stamps) ? loser : winner

  const [won, lost] = both
  const stamps: Stamps = { at: winner.stamps?.at ?? 0, below: new Map() }
  const entries: Entry[] = []
  const stamped = [winner, loser].flatMap((side) => [...(side.stamps?.below.keys() ?? [])])
  for (const name of new Set([...won.keys(), ...lost.keys(), ...stamped])) {
    const [a, b] = [childOf(winner, name, won.get(name)), childOf(loser, name, lost.get(name))]
    const child = winner === favoured ? mergeSides(a, b) : mergeSides(b, a)
    if (child.entry) entries.push(child.entry)
    if (child.stamps) stamps.below.set(name, child.stamps)
  }
  return { entry: [winner.entry![0], rebuild(value, entries)], stamps, at: winner.at }
}

/**
 * Joins two copies of the data: at each path, the later write wins. Where neither has a later one,
 * `favoured` does, and it also gives the order of entries. Every tab favours what is stored, so all
 * end with the same, in whatever order they merge.
 */
export function merge(favoured: Stamped, other: Stamped): Stamped {
  const { entry, stamps = noStamps() } = mergeSides(rootOf(favoured), rootOf(other))
  return { data: entry![1], stamps }
}
