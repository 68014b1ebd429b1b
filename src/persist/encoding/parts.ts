// What the encoder remembers of a tree. Parts keep their own copies of what a container held, so
// they still tell how it was after the app has changed it in place.

/** One encoded value. */
export interface Part {
  value: unknown
  /** The index by which containers refer to it. */
  slot: number
  /** The slot of the rest, for a value that takes two. */
  inner: number
  /** The same for two values of one kind and, if they have no members, of equal contents. */
  kind: string
  /** A container's members. */
  runs: Run[] | undefined
  /** Its kind and a Record's name. */
  lead: Part[] | undefined
  levels: number
  size: number
  /** How many runs refer to it. */
  users: number
}

/** Neighbouring members of a container. Versions of the container share the runs that are alike. */
export interface Run {
  keys: unknown[] | undefined
  values: unknown[]
  /** For each value. There is none for one that was left out. */
  parts: (Part | undefined)[]
  /** For the keys that are not spelled in place. */
  keyParts: Part[] | undefined
  text: string
  levels: number
  size: number
  users: number
  /** Something in it could not be written as it is. */
  isLossy: boolean
  /** What its mutable members held, once that has been asked for. */
  listed: unknown[] | undefined
}

export const RUN = 64

/** A place where two encoded trees differ. */
export interface Change {
  keys: unknown[]
  /** The members of the container there have shifted, by an insertion, a removal or a new order. */
  isShift?: boolean
  /** It is a list, and shorter. */
  hasShrunk?: boolean
}

/** The members in the runs that `other` does not share, by key or index. */
function membersOf(runs: Run[], other: Run[]): Map<unknown, Part> {
  const members = new Map<unknown, Part>()
  runs.forEach((run, number) => {
    if (run === other[number]) return
    run.parts.forEach((part, at) => {
      if (part) members.set(run.keys ? run.keys[at] : number * RUN + at, part)
    })
  })
  return members
}

/** What differs, at the cost of what the two do not share. */
export function compare(first: Part | undefined, second: Part): Change[] {
  const changes: Change[] = []

  function visit(before: Part | undefined, after: Part | undefined, keys: unknown[]): void {
    if (!before || before.kind !== after?.kind) return void changes.push({ keys })
    if (!before.runs) return
    const [old, next] = [membersOf(before.runs, after.runs!), membersOf(after.runs!, before.runs)]
    const isList = !(before.runs[0] ?? after.runs![0])?.keys
    if (isList && old.size !== next.size) {
      return void changes.push({ keys, isShift: true, hasShrunk: next.size < old.size })
    }
    const order = [...old.keys()].filter((key) => next.has(key))
    for (const key of old.keys()) if (!next.has(key)) changes.push({ keys: [...keys, key] })
    let kept = 0
    let isShift = false
    next.forEach((part, key) => {
      const former = old.get(key)
      if (former && !Object.is(order[kept++], key)) isShift = true
      if (former !== part) visit(former, part, [...keys, key])
    })
    if (isShift) changes.push({ keys, isShift })
  }

  visit(first, second, [])
  return changes
}

/** Whether the members from `start` on are the very ones that the run was made of. */
export function isRunOf(run: Run, start: number, values: unknown[], keys?: unknown[]): boolean {
  const { length } = run.values
  if (length !== Math.min(RUN, values.length - start)) return false
  for (let at = 0; at < length; at++) {
    if (!Object.is(run.values[at], values[start + at])) return false
    if (keys && run.keys![at] !== keys[start + at]) return false
  }
  return true
}
