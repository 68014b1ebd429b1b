import type { AnyStateNode } from 'xstate'
import type { Arrow } from './describe'

/** The two siblings that an arrow runs between. Missing if one of its ends contains the other. */
function siblingsOf({ source, target }: Arrow): [AnyStateNode, AnyStateNode] | undefined {
  const depth = source.path.findIndex((key, index) => key !== target.path[index])
  if (depth < 0 || depth >= target.path.length) return undefined
  const above = (state: AnyStateNode): AnyStateNode =>
    state.path.length > depth + 1 ? above(state.parent!) : state
  return [above(source), above(target)]
}

/**
 * The arrows that lead back, as seen from each initial state. ELK would draw those that cross a
 * state's border all the way round it, so they are laid out from their target to their source.
 */
export function backArrows(states: AnyStateNode[], arrows: Arrow[]): Set<Arrow> {
  const leaving = new Map(states.map((state) => [state, [] as [Arrow, AnyStateNode][]]))
  for (const arrow of arrows) {
    const [from, to] = siblingsOf(arrow) ?? []
    if (from && to) leaving.get(from)!.push([arrow, to])
  }

  const back = new Set<Arrow>()
  const visits = new Map<AnyStateNode, 'open' | 'done'>()
  function visit(state: AnyStateNode): void {
    if (visits.has(state)) return
    visits.set(state, 'open')
    for (const [arrow, next] of leaving.get(state)!) {
      if (visits.get(next) === 'open') back.add(arrow)
      else visit(next)
    }
    visits.set(state, 'done')
  }
  for (const state of states) if (state.type === 'compound') state.initial.target.forEach(visit)
  states.forEach(visit)
  return back
}
