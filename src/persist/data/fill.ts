import { isRecord } from 'immutable'
import { idOf } from '../../state/align'
import { isSameKind } from '../../state/diff'
import { isSequence } from '../../state/entries'
import type { Keys } from '../../state/path'
import { savedFields } from '../encoding/records'
import { hasFields, open, rebuild } from './containers'
import type { Entry } from './containers'

/** Whether the user has removed the default at this path. */
export type IsRemoved = (keys: Keys) => boolean

/** As `fill`, for any two containers. */
export function fillEntries(
  defaults: unknown,
  saved: unknown,
  isRemoved?: IsRemoved,
  keys: Keys = [],
): unknown {
  const known = open(defaults)
  const given = known?.size || !isSameKind(defaults, saved) ? open(saved) : undefined
  if (!known || !given) return saved
  const had = savedFields.get(saved as object)
  const entries: Entry[] = []
  let isAsGiven = isSameKind(defaults, saved)
  for (const [name, [key, value]] of given) {
    if (had && !had.has(name) && known.has(name)) given.delete(name)
    else {
      const filled = fill(known.get(name)?.[1], value, isRemoved, [...keys, name])
      isAsGiven &&= Object.is(filled, value)
      entries.push([key, filled])
    }
  }
  const { length } = entries
  for (const [name, entry] of known) {
    if (!given.has(name) && !isRemoved?.([...keys, name])) entries.push(entry)
  }
  return isAsGiven && entries.length === length ? saved : rebuild(defaults, entries)
}

/** The saved value, with what a Record or plain object lacks taken from its default. */
export function fill(
  defaults: unknown,
  saved: unknown,
  isRemoved?: IsRemoved,
  keys?: Keys,
): unknown {
  const isOtherRecord = isRecord(defaults) && isRecord(saved) && !isSameKind(defaults, saved)
  return hasFields(defaults) && hasFields(saved) && !isOtherRecord
    ? fillEntries(defaults, saved, isRemoved, keys)
    : saved
}

/**
 * Completes the Records of another tab from `own`. That tab's release may never have heard of a
 * field, which is not the same as having set it to its default.
 */
export function supplement(saved: unknown, own: unknown): unknown {
  const given = isSameKind(saved, own) ? open(saved) : undefined
  const held = given && open(own)
  if (!given || !held) return saved
  const had = savedFields.get(saved as object)
  // In a list, the same index may be another item.
  const byId = isSequence(own) && new Map([...own].map((item) => [idOf(item), item]))
  let isAsGiven = true
  const entries = [...given].map(([name, [key, value]]): Entry => {
    const mine = byId ? idOf(value) && byId.get(idOf(value)) : held.get(name)?.[1]
    const next = had && !had.has(name) ? mine : supplement(value, mine)
    isAsGiven &&= Object.is(next, value)
    return [key, next]
  })
  return isAsGiven ? saved : rebuild(saved, entries)
}
