import { isImmutable } from 'immutable'
import { isReference } from '../../state/isSame'
import { kindOf } from './encoder'
import { isRunOf, RUN } from './parts'
import type { Part, Run } from './parts'
import { shapeOf } from './shapes'
import type { ShapeOptions } from './shapes'

// Each save looks at every mutable object, so the small ones are listed flat, run by run. That is
// several times as fast as going from part to part.

/** A part with more values than this has lists of its own. */
const SMALL = 200

/**
 * For each small plain object: it, the number of its fields, and each key and value. For each small
 * array: it, its length and its items. For any other value that may have changed: its part, and -1.
 */
function list({ parts, keyParts = [] }: Run, into: unknown[]): unknown[] {
  for (const part of [...parts, ...keyParts]) {
    if (!isReference(part?.value)) continue
    const { value, kind, runs = [], size } = part
    const { keys, values = [] } = runs[0] ?? {}
    const isFlat = (kind === '{' || kind === '[') && runs.length < 2
    if (size > SMALL || !(isFlat || isImmutable(value))) {
      into.push(part, -1)
      continue
    }
    if (isFlat) into.push(value, values.length)
    if (isFlat)
      values.forEach((member, at) => (keys ? into.push(keys[at], member) : into.push(member)))
    for (const run of runs) list(run, into)
  }
  return into
}

function wasRunMutated(run: Run, fresh: Set<Part>, options: ShapeOptions): boolean {
  const listed = (run.listed ??= list(run, []))
  for (let at = 0; at < listed.length;) {
    const value = listed[at++] as Record<string, unknown>
    let left = listed[at++] as number
    if (left < 0) {
      if (wasMutated(value as unknown as Part, fresh, options)) return true
    } else if (Array.isArray(value)) {
      if (value.length !== left) return true
      for (const item of value) if (!Object.is(item, listed[at++])) return true
    } else {
      for (const key in value) {
        if (!left-- || key !== listed[at++] || !Object.is(value[key], listed[at++])) return true
      }
      if (left) return true
    }
  }
  return false
}

/**
 * Whether anything in the part was changed in place since it was encoded, as by an updater that pushes
 * to an array and returns a copy of its parent. The parts in `fresh` were encoded just now.
 */
export function wasMutated(part: Part, fresh: Set<Part>, options: ShapeOptions): boolean {
  const { value, kind, runs = [] } = part
  if (!fresh.has(part) && isReference(value) && !isImmutable(value)) {
    const shape = shapeOf(value, options)
    const { values = [], keys } = shape
    if (kindOf(shape) !== kind || runs.length !== Math.ceil(values.length / RUN)) return true
    if (!runs.every((run, number) => isRunOf(run, number * RUN, values, keys))) return true
  }
  return runs.some((run) => wasRunMutated(run, fresh, options))
}
