import type { Edit } from './entries'
import { toWritableKeys } from './path'
import type { Path } from './path'

export interface Writers {
  set(path: Path, ...update: unknown[]): ((update: unknown) => void) | void
  remove(path: Path): void
}

/** The `set` and `remove` of a store or of a call. */
export function createWriters(write: (edit: Edit, kind: 'set' | 'remove') => void): Writers {
  return {
    set(path, ...update) {
      const keys = toWritableKeys(path)
      const setter = (value: unknown): void => void write({ keys, value }, 'set')
      return update.length ? setter(update[0]) : setter
    },
    remove: (path) => void write({ keys: toWritableKeys(path), remove: true }, 'remove'),
  }
}
