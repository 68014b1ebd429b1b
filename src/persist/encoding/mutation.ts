import { isImmutable } from 'immutable'
import { isReference } from '../../state/isSame'
import { kindOf } from './encoder'
import type { Encoder } from './encoder'
import { isRunOf, RUN } from './parts'
import type { Part, Run } from './parts'
import { shapeOf } from './shapes'
import type { ShapeOptions } from './shapes'

/**
 * Whether anything in these values was changed in place since the encoder saw it, as by an updater
 * that pushes to an array and returns a copy of its parent.
 */
export function wasMutated(values: unknown[], encoder: Encoder, options: ShapeOptions): boolean {
  const seen = new Set<unknown>()

  /** Most objects are small and plain, and are compared without a copy. */
  function isSameObject(value: Record<string, unknown>, { keys, values: old }: Run): boolean {
    let at = 0
    for (const key in value)
      if (key !== keys![at] || !Object.is(value[key], old[at++])) return false
    return at === old.length
  }

  function isAsItWas(value: object, { kind, runs = [] }: Part): boolean {
    if (kind === '{' && runs.length === 1) return isSameObject(value as never, runs[0]!)
    if (isImmutable(value)) return true
    const shape = shapeOf(value, options)
    const { values: members = [], keys } = shape
    if (kindOf(shape) !== kind || runs.length !== Math.ceil(members.length / RUN)) return false
    return runs.every((run, number) => isRunOf(run, number * RUN, members, keys))
  }

  function differs(value: unknown, given?: Part): boolean {
    if (!isReference(value)) return false
    const part = given ?? encoder.partOf(value)
    if (part) return !isAsItWas(value, part) || (!!part.runs && hasDifferent(part.runs))
    if (seen.has(value)) return false
    seen.add(value)
    let members: unknown[] | undefined
    try {
      members = shapeOf(value, options).values
    } catch {
      // It is left out, and the encoder reports it.
    }
    return !!members?.some((member) => differs(member))
  }

  function hasDifferent(runs: Run[]): boolean {
    for (const { values: members, parts } of runs) {
      for (let at = 0; at < members.length; at++) if (differs(members[at], parts[at])) return true
    }
    return false
  }

  try {
    return values.some((value) => differs(value))
  } catch {
    // Whatever cannot be looked through, such as data that is nested too deep, is encoded anew.
    return true
  }
}
