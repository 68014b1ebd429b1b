import { show, TideError } from '../errors'
import { isImmutable, isIndexed } from '../state/collections'
import { isPlainObject } from '../state/entries'

/**
 * The text that equal keys share, and no others. A name or a number stands for itself, as in any
 * action's key, unless it could be taken for another value's text.
 */
export function keyId(name: string, key: unknown): string | undefined {
  function spell(value: unknown, above: unknown[]): string {
    if (typeof value === 'string') return JSON.stringify(value)
    if (Object(value) !== value && typeof value !== 'symbol') return `${value}`
    if (value instanceof Date) return `<${value.toJSON()}>`
    const isList = Array.isArray(value) || isIndexed(value)
    if (above.includes(value) || !(isList || isImmutable(value) || isPlainObject(value))) {
      throw new TideError(
        'bad-option',
        `The key of ${show(name)} holds ${show(value)}, which is no plain value or holds itself. Pass plain data, or pick some with the option key.`,
      )
    }
    const inner = (part: unknown): string => spell(part, [...above, value])
    if (isList) return `[${[...value].map(inner)}]`
    const entries = isImmutable(value) ? [...value.toSeq().entries()] : Object.entries(value!)
    const given = entries.filter(([, part]) => part !== undefined)
    return `{${given.map((entry) => entry.map(inner).join(':')).sort()}}`
  }
  if (typeof key === 'string' && !/^(["[{<]|(null|true|false)$)/.test(key)) return key
  return key === undefined ? key : spell(key, [])
}
