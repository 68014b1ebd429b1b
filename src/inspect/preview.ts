import { readKey } from '../state/entries'
import type { Keys } from '../state/path'
import { HIDDEN } from './mask'
import { shapeOf } from './shape'
import type { Shape } from './shape'

export interface Limits {
  /** The most entries shown of one collection. */
  entries: number
  /** About the most that the preview weighs as JSON. */
  bytes: number
  /** The entries shown of a cut collection that holds the focus, if fewer than `entries`. */
  entriesAtFocus?: number
  /** Values that are shown as hidden, wherever they stand. */
  secrets?: ReadonlySet<unknown>
}

/** One value on its way into a preview. */
interface Slot {
  value: unknown
  parent?: Slot
  depth: number
  /** It lies on the path that must be kept. */
  isFocused?: boolean
  shape?: Shape
  /** What is shown while it has no `entries`: a primitive, or the label of an unopened object. */
  leaf: unknown
  entries?: [name: string, slot: Slot][]
}

/** The key that marks a cut object, and the start of the last item of a cut list. */
const CUT = '…'
const UNREADABLE = '[Unreadable]'
const MAX_DEPTH = 300
const MAX_KEY_LENGTH = 100
const KEY_LIMITS: Limits = { entries: 5, bytes: 200 }

/** Never less than the UTF-8 length of the value's JSON. */
function weigh(leaf: unknown): number {
  const json = JSON.stringify(leaf) ?? ''
  return json.length + 2 * (json.match(/[^ -~]/g)?.length ?? 0) + 1
}

export function clip(text: string, length: number): string {
  if (text.length <= length) return text
  return `${text.slice(0, length)}${CUT} ${text.length - length} more characters`
}

function toLeaf(value: unknown): unknown {
  if (typeof value === 'function') return `[Function ${value.name || 'anonymous'}]`
  if (typeof value === 'bigint') return `${value}n`
  const isForeignToJson =
    typeof value === 'symbol' || (typeof value === 'number' && !Number.isFinite(value))
  return isForeignToJson ? String(value) : value
}

function createSlot(value: unknown, parent: Slot | undefined, limits: Limits): Slot {
  const slot: Slot = { value, parent, depth: parent ? parent.depth + 1 : 0, leaf: UNREADABLE }
  try {
    if (limits.secrets?.has(value)) slot.leaf = HIDDEN
    else if (typeof value !== 'object' || !value) slot.leaf = toLeaf(value)
    else if (isAbove(value, parent)) slot.leaf = '[Circular]'
    else {
      const shape = shapeOf(value)
      if (typeof shape !== 'string') slot.shape = shape
      slot.leaf = typeof shape === 'string' ? shape : `[${shape.name} of ${shape.size}${CUT}]`
    }
  } catch {
    // A revoked proxy or a window of another origin; the leaf says so.
  }
  if (typeof slot.leaf === 'string') slot.leaf = clip(slot.leaf, Math.ceil(limits.bytes / 8))
  return slot
}

function isAbove(value: object, parent: Slot | undefined): boolean {
  for (let slot = parent; slot; slot = slot.parent) if (slot.value === value) return true
  return false
}

function nameOf(key: unknown, limits: Limits): string {
  if (typeof key !== 'object' || !key) return clip(String(toLeaf(key)), MAX_KEY_LENGTH)
  // The keys of a key are not opened: a Map may be its own key.
  if (limits === KEY_LIMITS) return '[Object]'
  return clip(JSON.stringify(preview(key, KEY_LIMITS)), MAX_KEY_LENGTH)
}

function toJson({ shape, leaf, entries }: Slot): unknown {
  if (!shape || !entries) return leaf
  const more = shape.size - entries.length
  if (shape.isList && entries.every(([name], index) => name === `${index}`)) {
    const items = entries.map(([, slot]) => toJson(slot))
    return more > 0 ? [...items, `${CUT} ${more} more`] : items
  }
  const fields = new Map<string, unknown>()
  const add = (name: string, value: unknown): unknown =>
    fields.set(fields.has(name) ? `${name} (${fields.size})` : name, value)
  for (const [name, slot] of entries) add(name, toJson(slot))
  if (more > 0) add(CUT, `${more} more`)
  return Object.fromEntries(fields)
}

/**
 * A copy of `value` that JSON can carry, at a cost that the limits bound. The path `focus` is always
 * kept. The rest is opened level by level, so what does not fit is the deepest. Never throws.
 */
export function preview(value: unknown, limits: Limits, focus?: Keys): unknown {
  const root = createSlot(value, undefined, limits)
  const queue: Slot[] = []
  let bytes = limits.bytes

  /** Opens the next step of the focus before anything else can use up the bytes. */
  function openFocus(slot: Slot): [string, Slot] | undefined {
    const key = slot.isFocused ? focus?.[slot.depth] : undefined
    const child = key === undefined ? undefined : readKey(slot.value, key)
    if (child === undefined) return undefined
    const entry: [string, Slot] = [nameOf(key, limits), createSlot(child, slot, limits)]
    bytes -= weigh(entry[0]) + weigh(entry[1].leaf)
    entry[1].isFocused = true
    open(entry[1])
    return entry
  }

  function open(slot: Slot): void {
    const { shape } = slot
    if (!shape || slot.depth > MAX_DEPTH) return
    const entries: Slot['entries'] = []
    let focused: [string, Slot] | undefined
    try {
      focused = openFocus(slot)
      const isCut = shape.size > limits.entries
      const most = (isCut && focused && limits.entriesAtFocus) || limits.entries
      for (const [key, item] of shape.entries) {
        const name = nameOf(key, limits)
        if (name === focused?.[0] && Object.is(item, focused[1].value)) {
          entries.push(focused)
          focused = undefined
          continue
        }
        if (entries.length + (focused ? 1 : 0) >= most) break
        const child = createSlot(item, slot, limits)
        const cost = weigh(name) + weigh(child.leaf)
        if (cost > bytes) break
        bytes -= cost
        entries.push([name, child])
        if (child.shape) queue.push(child)
      }
    } catch {
      // A getter threw. What is left counts as cut.
    }
    if (focused) entries.push(focused)
    if (entries.length || !shape.size) slot.entries = entries
  }

  root.isFocused = true
  open(root)
  for (const slot of queue) open(slot)
  return toJson(root)
}
