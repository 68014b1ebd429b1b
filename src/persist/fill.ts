import { isMap, isRecord } from 'immutable'
import { isSameKind } from '../state/diff'
import { isPlainObject, isSequence } from '../state/entries'
import { open, rebuild } from './containers'
import type { Entry } from './containers'
import type { Stamped } from './merge'
import type { Stamps } from './stamps'

/** Decoded Records that have gained fields since they were saved, with the fields they had. */
export const savedFields = new WeakMap<object, Set<string>>()

const hasFields = (value: unknown): boolean => isRecord(value) || isPlainObject(value)

function fillEntries(defaults: unknown, saved: unknown): unknown {
  const [known, given] = [open(defaults), open(saved)]
  if (!known || !given) return saved
  const had = savedFields.get(saved as object)
  const entries: Entry[] = []
  for (const [name, [key, value]] of given) {
    if (had && !had.has(name) && known.has(name)) given.delete(name)
    else entries.push([key, fill(known.get(name)?.[1], value)])
  }
  for (const [name, entry] of known) if (!given.has(name)) entries.push(entry)
  return rebuild(defaults, entries)
}

/** The saved value, with what a Record or plain object lacks taken from its default. */
export function fill(defaults: unknown, saved: unknown): unknown {
  const isOtherRecord = isRecord(defaults) && isRecord(saved) && !isSameKind(defaults, saved)
  return hasFields(defaults) && hasFields(saved) && !isOtherRecord
    ? fillEntries(defaults, saved)
    : saved
}

/** As `fill`, but at the root a Map is filled too. */
export function fillRoot(defaults: unknown, saved: unknown): unknown {
  return isMap(defaults) ? fillEntries(defaults, saved) : fill(defaults, saved)
}

/**
 * Completes the data of another tab from `own`. That tab's release may never have heard of a default
 * or of a Record's field, which is not the same as having removed it.
 */
export function supplement({ data, stamps }: Stamped, own: unknown, defaults: unknown): unknown {
  function visit(saved: unknown, mine: unknown, fallback: unknown, node?: Stamps): unknown {
    // In a list, the same index may be another item.
    if (isSequence(saved)) return saved
    // A release that saves only a part of a Record writes it as a plain object.
    const isPart =
      isRecord(mine) && isPlainObject(saved) && Object.keys(saved).every((key) => mine.has(key))
    const given = isPart || isSameKind(saved, mine) ? open(saved) : undefined
    const held = given && open(mine)
    if (!given || !held) return saved

    const known = !node?.at && (saved === data || hasFields(saved)) ? open(fallback) : undefined
    const had = savedFields.get(saved as object)
    let isChanged = isPart
    for (const [name, [key, value]] of held) {
      const [theirs, below] = [given.get(name), node?.below.get(name)]
      const isUnheard = had ? !had.has(name) : !theirs && known?.has(name) && !below?.at
      if (!isUnheard && !theirs) continue
      const next = isUnheard ? value : visit(theirs![1], value, known?.get(name)?.[1], below)
      if (theirs && Object.is(next, theirs[1])) continue
      given.set(name, [key, next])
      isChanged = true
    }
    return isChanged ? rebuild(mine, [...given.values()]) : saved
  }
  return visit(data, own, defaults, stamps)
}
