import { show, TideError } from '../errors'
import type { Nesting } from '../runtime/parts'

export function createNesting(): Nesting {
  // Holds until the outermost fire returns: a handler that fires twice would otherwise make 2¹⁰⁰ calls.
  let tripped = false
  const nesting: Nesting = {
    depth: 0,
    at(depth, fn) {
      const outer = nesting.depth
      nesting.depth = Math.max(depth, outer)
      try {
        return fn()
      } finally {
        nesting.depth = outer
        tripped &&= outer > 0
      }
    },
    check(name) {
      if ((tripped ||= nesting.depth > 100)) {
        throw new TideError(
          'loop',
          `${show(name)} was refused after 100 nested fires. End the cycle, or await something in it.`,
        )
      }
    },
  }
  return nesting
}
