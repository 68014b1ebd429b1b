import { isImmutable } from 'immutable'
import { isReference } from '../../state/isSame'
import { kindOf } from './encoder'
import { isRunOf, RUN } from './parts'
import type { Part } from './parts'
import { shapeOf } from './shapes'
import type { ShapeOptions } from './shapes'

/**
 * Whether anything in the part was changed in place since it was encoded, as by an updater that pushes
 * to an array and returns a copy of its parent. The parts in `fresh` were encoded just now.
 */
export function wasMutated(root: Part, fresh: Set<Part>, options: ShapeOptions): boolean {
  function differs(part: Part | undefined): boolean {
    if (!isReference(part?.value)) return false
    const { value, kind, runs = [] } = part
    if (kind === '{' && runs.length === 1) {
      // Most objects are small and plain, and are compared without a copy.
      const { keys, values, parts } = runs[0]!
      let at = 0
      for (const key in value) {
        const member: unknown = value[key as never]
        if (key !== keys![at] || !Object.is(member, values[at]))
          return !fresh.has(part) || parts.some(differs)
        if (isReference(member) && differs(parts[at])) return true
        at++
      }
      return at < values.length
    }
    if (!fresh.has(part) && !isImmutable(value)) {
      const shape = shapeOf(value, options)
      const { values = [], keys } = shape
      if (kindOf(shape) !== kind || runs.length !== Math.ceil(values.length / RUN)) return true
      if (!runs.every((run, number) => isRunOf(run, number * RUN, values, keys))) return true
    }
    return runs.some(({ parts }) => parts.some(differs))
  }

  return differs(root)
}
