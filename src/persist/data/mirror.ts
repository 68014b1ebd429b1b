import { hasPath } from '../../state/diff'
import type { Keys } from '../../state/path'
import { TideError } from '../../errors'
import { createEncoder } from '../encoding/encoder'
import type { Encoded } from '../encoding/encoder'
import { wasMutated } from '../encoding/mutation'
import { compare } from '../encoding/parts'
import type { Change } from '../encoding/parts'
import { failure } from '../encoding/walk'
import type { Settings } from '../options'
import { findRemoved, outlineOf } from './removed'

/** The saved paths of a store's tree, as they were last encoded. */
export interface Mirror {
  /** With what else the item holds. */
  data: unknown
  text: string
  /** What of `data` the text lacks. */
  loss: TideError | undefined
  /** Returns what has changed. `isWritten`: the app has written, and may have changed any value in place. */
  update(data: unknown, isWritten?: boolean): Change[]
  isDefault(keys: Keys): boolean
  /** The marks of the defaults that are gone at those places. */
  removedAt(changes: Change[]): string[]
}

/** With a limit, the message comes to rest in an app that puts each error into its state. */
const MAX_NAMED = 10

export function createMirror(defaults: unknown, { selection, records }: Settings): Mirror {
  const outline = outlineOf(defaults, Math.max(1, ...selection.paths.map(({ length }) => length)))
  const isDefault = (keys: readonly unknown[]): boolean => hasPath(defaults, keys as Keys)
  const options = { records, hasDefault: isDefault }
  let encoder = createEncoder(options)
  let last: Encoded | undefined

  function lossOf({ losses }: Encoded): TideError | undefined {
    if (!losses.length) return undefined
    const errors = losses.slice(0, MAX_NAMED).map(({ keys, cause }) => failure('save', keys, cause))
    const message = `${errors.map((error) => error.message).join('\n')} All else is saved.`
    return new TideError('bad-data', message, { cause: errors[0] })
  }

  const mirror: Mirror = {
    data: undefined,
    text: '[{}]',
    loss: undefined,
    isDefault,
    update(data, isWritten) {
      if (last && !isWritten && Object.is(data, mirror.data)) return []
      const previous = last?.root
      mirror.data = data
      try {
        last = encoder.encode(data)
        if (
          encoder.isWasteful() ||
          (previous && isWritten && wasMutated(last.root, new Set(last.fresh), options))
        ) {
          encoder = createEncoder(options)
          last = encoder.encode(data)
        }
      } catch (error) {
        // The root itself is at fault, so the last text stays.
        encoder = createEncoder(options)
        mirror.loss = error as TideError
        return []
      }
      mirror.text = last.text
      mirror.loss = lossOf(last)
      return compare(previous, last.root)
    },
    removedAt: (changes) => changes.flatMap(({ keys }) => findRemoved(outline, mirror.data, keys)),
  }
  mirror.update(defaults)
  return mirror
}
