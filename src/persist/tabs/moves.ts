import { idOf } from '../../state/align'
import { isSameKind } from '../../state/diff'
import { readKey } from '../../state/entries'
import { contentsOf } from '../../state/isSame'
import { merge, MISSING } from '../../state/merge'
import type { Conflict, MergeRules } from '../../state/merge'
import { openAny } from '../encoding/collections'
import { walk } from '../encoding/walk'

// To the merge, an item that has moved to another container was removed, and so an edit inside it has
// nowhere to go. Its id tells where it went.

interface Edit {
  from: unknown
  to: unknown
  /** How often the item was there before. */
  places: number
}

/** Whether it has all the fields of the item. Counters give things of different kinds the same id. */
const isLike = (item: unknown, value: unknown): boolean =>
  isSameKind(item, value) &&
  contentsOf(item)!.every(
    ([key, field]) => field === undefined || readKey(value, key as string) !== undefined,
  )

/** As `merge`, but an edit follows an item with an id from one container to another. */
export function mergeWithMoves(
  from: unknown,
  to: unknown,
  current: unknown,
  rules: MergeRules,
): unknown {
  const edits = new Map<unknown, Edit>()
  function toWins(conflict: Conflict): boolean {
    const wins = rules.toWins(conflict)
    const [winner, loser] = wins ? [conflict.to, conflict.current] : [conflict.current, conflict.to]
    const id = idOf(conflict.from)
    if (id && winner === MISSING && idOf(loser) === id)
      edits.set(id, { from: conflict.from, to: loser, places: 0 })
    return wins
  }
  const merged = merge(from, to, current, { ...rules, toWins })
  if (!edits.size) return merged

  function editOf(value: unknown): Edit | undefined {
    const edit = edits.get(idOf(value))
    return edit && isLike(edit.from, value) ? edit : undefined
  }
  walk(from, 'save', (value) => {
    const branch = openAny(value)
    for (const edit of branch?.items.map(editOf) ?? []) if (edit) edit.places++
    return branch
  })
  return walk(merged, 'save', (value) => {
    const edit = editOf(value)
    // One that was in two places may only have lost one of them.
    if (edit?.places !== 1) return openAny(value)
    return { items: [], close: () => merge(edit.from, edit.to, value, { toWins: () => false }) }
  })
}
