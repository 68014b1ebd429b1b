import { areNamesakes, idOf } from '../../state/align'
import { isSameKind } from '../../state/diff'
import { readKey } from '../../state/entries'
import { contentsOf } from '../../state/isSame'
import { merge, MISSING } from '../../state/merge'
import type { Conflict, MergeRules } from '../../state/merge'
import { openAny } from '../encoding/collections'
import { leaf, walk } from '../encoding/walk'

// To the merge, an item that has moved to another container was removed, and so an edit inside it has
// nowhere to go. Its id tells where it went.

interface Edit {
  from: unknown
  to: unknown
}

/** Counters give different things the same id, so it must have the item's fields, and one of its texts. */
function isVersion(item: unknown, value: unknown): boolean {
  const fields = (contentsOf(item) as [string, unknown][]).filter(([key]) => key !== 'id')
  return (
    isSameKind(item, value) &&
    fields.every(([key, field]) => field === undefined || readKey(value, key) !== undefined) &&
    (!areNamesakes(item, value) ||
      fields.some(
        ([key, text]) => typeof text === 'string' && text && readKey(value, key) === text,
      ))
  )
}

/** The versions in the data of each edit's item. */
function findVersions(data: unknown, edits: Map<unknown, Edit>): Map<Edit, unknown[]> {
  const found = new Map([...edits.values()].map((edit): [Edit, unknown[]] => [edit, []]))
  if (!edits.size) return found
  walk(data, 'save', (container) => {
    const branch = openAny(container)
    for (const value of branch?.items ?? []) {
      const edit = edits.get(idOf(value))
      if (edit && isVersion(edit.from, value)) found.get(edit)!.push(value)
    }
    return branch
  })
  return found
}

/**
 * As `merge`, but an edit follows an item with an id from one container to another. What has stayed in
 * its place must be the very object of `from`.
 */
export function mergeWithMoves(
  from: unknown,
  to: unknown,
  current: unknown,
  rules: MergeRules,
): unknown {
  /** By id, the edits that have lost to a removal in `to`, and in `current`. */
  const [goneInTo, goneInCurrent] = [new Map<unknown, Edit>(), new Map<unknown, Edit>()]
  function toWins(conflict: Conflict): boolean {
    const wins = rules.toWins(conflict)
    const [winner, loser] = wins ? [conflict.to, conflict.current] : [conflict.current, conflict.to]
    const id = idOf(conflict.from)
    const edits = wins ? goneInTo : goneInCurrent
    if (id && winner === MISSING && idOf(loser) === id)
      edits.set(id, { from: conflict.from, to: loser })
    return wins
  }
  const merged = merge(from, to, current, { ...rules, toWins })

  const moved = new Map<unknown, Edit>()
  function follow(edits: Map<unknown, Edit>, side: unknown): void {
    const before = findVersions(from, edits)
    findVersions(side, edits).forEach((versions, edit) => {
      const old = before.get(edit)!
      // With fewer of them, it was removed, and only a copy is left.
      for (const version of versions.length < old.length ? [] : versions)
        if (!old.includes(version)) moved.set(version, edit)
    })
  }
  follow(goneInTo, to)
  follow(goneInCurrent, current)
  if (!moved.size) return merged
  return walk(merged, 'save', (value) => {
    const edit = moved.get(value)
    if (!edit) return openAny(value)
    return leaf(merge(edit.from, edit.to, value, { toWins: () => false }))
  })
}
