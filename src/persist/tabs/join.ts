import { share } from '../data/containers'
import { encode } from '../encoding/encoder'
import type { Item } from '../encoding/item'
import type { Codec } from './codec'
import { rulesFor, sideOf, withContested } from './conflicts'
import type { Side } from './conflicts'
import { mergeWithMoves } from './moves'
import { latest } from './stamps'

function mergeFlows({ flows: base }: Item, own: Item, other: Item): Item['flows'] {
  const flows = new Map(other.flows)
  for (const name of new Set([...base.keys(), ...own.flows.keys()])) {
    const [old, mine, theirs] = [base, own.flows, other.flows].map((all) => all.get(name))
    if (mine?.at === old?.at) continue
    if (!mine) flows.delete(name)
    else if (theirs?.at === old?.at || (theirs ? mine.at > theirs.at : !old)) flows.set(name, mine)
  }
  return flows
}

/** `other`, with what `own` has changed since `base`. */
export function mergeItems(base: Item, own: Item, other: Item, codec: Codec, isExact = true): Item {
  const [ours, theirs] = [sideOf(own, base), sideOf(other, base)]
  let { data } = own.data === base.data ? other : own
  // Equal texts may hide a write that has put the old value back.
  const hasChanged = (item: Item, { stamps }: Side): boolean =>
    item.data !== base.data || stamps.length > 0
  if (hasChanged(own, ours) && hasChanged(other, theirs)) {
    const from = codec.fill(base, codec.decode(base))
    const [to, current] = [own, other].map((item) =>
      share(from, codec.fill(item, codec.supplement(codec.decode(item), from))),
    )
    const isAssumed = !base.id && !!own.seen.size && !!other.seen.size
    const rules = rulesFor(ours, theirs, { data: from, isExact, isAssumed })
    data = encode(
      mergeWithMoves(withContested(from, ours, theirs), to, current, rules),
      codec.records,
      false,
    )
  }
  const seen = new Map(other.seen)
  own.seen.forEach((count, tab) => seen.set(tab, Math.max(count, seen.get(tab) ?? 0)))
  return {
    ...other,
    data,
    removed: [...new Set([...other.removed, ...own.removed])],
    flows: mergeFlows(base, own, other),
    id: other.id || own.id,
    seen,
    floor: Math.max(own.floor, other.floor),
    writes: latest([...other.writes, ...own.writes]),
    horizon: Math.max(own.horizon, other.horizon),
  }
}
