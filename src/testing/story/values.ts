import { isPlainObject } from '../../state/entries'

const MAX_ENTRIES = 8
const MAX_DEPTH = 4
const MAX_TEXT = 60
const MAX_LINE = 160

export function clip(text: string, length = MAX_LINE): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text
}

function listed<Item>(items: Iterable<Item>, write: (item: Item) => string): string {
  const parts: string[] = []
  for (const item of items) {
    if (parts.push(parts.length < MAX_ENTRIES ? write(item) : '…') > MAX_ENTRIES) break
  }
  return parts.join(', ')
}

function writeObject(value: object, depth: number): string {
  if (value instanceof Date) return Number.isNaN(+value) ? 'Invalid Date' : value.toISOString()
  if ('stack' in value && 'message' in value) return errorText(value)
  if ('throwIfAborted' in value || ('sessionId' in value && 'send' in value)) return '…'
  const inner = (item: unknown): string => write(item, depth + 1)
  // Immutable's collections and Records have `toJSON`, which is shallow.
  const plain: unknown =
    'toJSON' in value && typeof value.toJSON === 'function' ? value.toJSON() : value
  if (typeof plain !== 'object' || !plain) return write(plain, depth)
  if (Array.isArray(plain) || plain instanceof Set) {
    return depth < MAX_DEPTH ? `[${listed(plain, inner)}]` : '[…]'
  }
  if (depth >= MAX_DEPTH) return '{…}'
  const isMap = plain instanceof Map
  const fields = listed<[unknown, unknown]>(
    isMap ? plain : Object.entries(plain),
    ([key, item]) => `${isName(key) ? key : inner(key)}: ${inner(item)}`,
  )
  const kind = isMap || isPlainObject(plain) ? '' : `${plain.constructor.name} `
  return `${kind}${fields ? `{ ${fields} }` : '{}'}`
}

export const isName = (key: unknown): boolean => /^[\w$-]+$/.test(String(key))

function write(value: unknown, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(clip(value, MAX_TEXT))
  if (typeof value === 'function') return 'a function'
  if (typeof value === 'bigint') return `${value}n`
  return typeof value === 'object' && value ? writeObject(value, depth) : String(value)
}

/** A value on one line, much as it would be typed. Never throws. */
export function valueText(value: unknown): string {
  try {
    return clip(write(value, 0))
  } catch {
    return '(unreadable)'
  }
}

/** What was thrown, on one line. */
export function errorText(error: unknown): string {
  const { name, message } = Object(error) as Partial<Error>
  if (typeof message !== 'string') return valueText(error)
  return `${name ?? 'Error'}(${JSON.stringify(clip(message))})`
}

/** `save("draft", 2)` */
export function callText(name: string, args: unknown[]): string {
  const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1)
  return `${name}(${given.map(valueText).join(', ')})`
}
