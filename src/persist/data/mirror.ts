import { hasPath } from '../../state/diff'
import { readPath } from '../../state/entries'
import { isReference } from '../../state/isSame'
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
  /** Returns what has changed. The app may have changed the values at `written` in place. */
  update(data: unknown, written?: Keys[]): Change[]
  /** The marks of the defaults that are gone at those places. */
  removedAt(changes: Change[]): string[]
}

/** With a limit, the message comes to rest in an app that puts each error into its state. */
const MAX_NAMED = 10

export function createMirror(defaults: unknown, { selection, records }: Settings): Mirror {
  const outline = outlineOf(defaults, Math.max(1, ...selection.paths.map(({ length }) => length)))
  const options = { records, hasDefault: (keys: unknown[]) => hasPath(defaults, keys as Keys) }
  let encoder = createEncoder(options)
  let last: Encoded | undefined

  function lossOf({ losses }: Encoded): TideError | undefined {
    if (!losses.length) return undefined
    const errors = losses.slice(0, MAX_NAMED).map(({ keys, cause }) => failure('save', keys, cause))
    const message = `${errors.map((error) => error.message).join('\n')} All else is saved.`
    return new TideError('bad-data', message, { cause: errors[0] })
  }

  function isOutdated({ root, fresh }: Encoded, written: Keys[]): boolean {
    const objects = written.map((keys) => readPath(mirror.data, keys)).filter(isReference)
    // The encoder remembers neither the root nor what has a loss in it.
    const parts = new Set(objects.map((value) => encoder.partOf(value) ?? root))
    const made = new Set(parts.size ? fresh : [])
    return [...parts].some((part) => wasMutated(part, made, options))
  }

  const mirror: Mirror = {
    data: undefined,
    text: '[{}]',
    loss: undefined,
    update(data, written = []) {
      if (last && !written.length && Object.is(data, mirror.data)) return []
      const previous = last?.root
      mirror.data = data
      try {
        last = encoder.encode(data)
        if (encoder.isWasteful() || (previous && isOutdated(last, written))) {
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
