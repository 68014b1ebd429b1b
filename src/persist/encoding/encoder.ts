import { isPlainObject } from '../../state/entries'
import { isRunOf, RUN } from './parts'
import type { Part, Run } from './parts'
import type { Records } from './records'
import { codeOf, shapeOf, spell } from './shapes'
import type { Shape, ShapeOptions } from './shapes'
import { createTable } from './table'
import { checkLevels, checkSize, CYCLE, failure } from './walk'

/** A value that was left out, or written without some of what it is. */
export interface Loss {
  keys: unknown[]
  cause: unknown
}

export interface Encoded {
  /** JSON, in devalue's flat format. */
  text: string
  root: Part
  losses: Loss[]
  /** The parts that were not remembered. */
  fresh: Part[]
}

export interface EncoderOptions extends ShapeOptions {
  /** Throws at the first loss that is not tolerated. */
  isStrict?: boolean
  /** Whether an object here of which nothing can be written is better left out than left empty. */
  hasDefault?(keys: unknown[]): boolean
}

/** Encodes one version of a tree after another, and each part of them once. */
export interface Encoder {
  /** Throws if the root itself cannot be written, and is then of no further use. */
  encode(value: unknown): Encoded
  isWasteful(): boolean
}

/** What the spelling of a value says before its members. */
export const kindOf = ({ tag, lead, head }: Shape): string => (tag ? `${tag}${lead}${head}` : head)

function newPart(value: unknown, slot: number, kind: string): Part {
  return {
    value,
    slot,
    inner: 0,
    kind,
    runs: undefined,
    lead: undefined,
    levels: 0,
    size: 0,
    users: 0,
  }
}

export function createEncoder(options: EncoderOptions): Encoder {
  const table = createTable()
  /** The parts of the last tree, but for those with a loss in them, which must be reported again. */
  const known = new Map<unknown, Part>()
  /** Of the present tree: the parts with a loss, and the containers on the way down, without a part. */
  const unsure = new Map<unknown, Part | undefined>()
  const keys: unknown[] = []
  let made: Part[] = []
  let losses: Loss[] = []
  /** Counts the losses, and each further use of a part that has one. */
  let flaws = 0
  let root: Part | undefined

  function lose(cause: unknown, isTolerated?: boolean): void {
    if (options.isStrict && !isTolerated) throw cause
    losses.push({ keys: [...keys], cause })
    flaws++
  }

  function hold(part: Part | undefined): void {
    if (part) part.users++
  }

  function drop(part: Part | undefined): void {
    if (!part || --part.users) return
    table.release(part.slot)
    table.release(part.inner)
    if (known.get(part.value) === part) known.delete(part.value)
    part.lead?.forEach(drop)
    for (const run of part.runs ?? []) {
      if (--run.users) continue
      run.parts.forEach(drop)
      run.keyParts?.forEach(drop)
    }
  }

  function visitMember(value: unknown, key: unknown, hint?: Part): Part | undefined {
    const depth = keys.push(key)
    let part: Part | undefined
    try {
      part = visit(value, hint)
    } catch (cause) {
      lose(cause)
    }
    keys.length = depth - 1
    return part
  }

  function encodeRun(shape: Shape, start: number, hint: Run | undefined): Run {
    const { label } = shape
    const values = shape.values!.slice(start, start + RUN)
    const names = shape.keys?.slice(start, start + RUN)
    const keyParts: Part[] | undefined = names && !label ? [] : undefined
    const flawsBefore = flaws
    const texts: string[] = []
    let [levels, size] = [0, 0]
    const parts = values.map((value, at) => {
      const name = names ? names[at] : start + at
      const key = keyParts && visitMember(name, name)
      const part = keyParts && !key ? undefined : visitMember(value, name, hint?.parts[at])
      if (!part) return undefined
      if (key) keyParts.push(key)
      hold(key)
      hold(part)
      texts.push((key ? `${key.slot},` : label ? label(name as never) : '') + part.slot)
      levels = Math.max(levels, part.levels, key?.levels ?? 0)
      size += part.size + (key?.size ?? 0) + (names ? 2 : 1)
      return part
    })
    const isLossy = flaws > flawsBefore
    return {
      keys: names,
      values,
      parts,
      keyParts,
      text: texts.join(),
      levels,
      size,
      users: 0,
      isLossy,
      listed: undefined,
    }
  }

  /** Returns the text of the members. */
  function encodeMembers(part: Part, shape: Shape, hint: Part | undefined): string {
    const { values = [], lead } = shape
    const former = hint?.kind === part.kind ? hint.runs : undefined
    checkLevels(keys.length + 1)
    part.lead = lead?.map((item) => visitMember(item, 0)!)
    part.lead?.forEach(hold)
    const texts = part.lead?.map(({ slot }) => `${slot}`) ?? []
    part.runs = []
    for (let start = 0; start < values.length; start += RUN) {
      const old = former?.[start / RUN]
      const isKept = old && !old.isLossy && isRunOf(old, start, values, shape.keys)
      const run = isKept ? old : encodeRun(shape, start, old)
      run.users++
      part.runs.push(run)
      part.levels = Math.max(part.levels, run.levels)
      part.size += run.size
      if (run.text) texts.push(run.text)
    }
    part.levels++
    checkSize(part.size)
    return texts.join()
  }

  function encodeObject(part: Part, hint: Part | undefined): string {
    const shape = shapeOf(part.value as object, options)
    const { head, tag, loss } = shape
    if (loss) lose(new Error(loss), shape.isTolerated)
    part.kind = kindOf(shape)
    if (tag) part.inner = table.claim()
    let text = head
    if (shape.values) {
      const members = encodeMembers(part, shape, hint)
      text += (members && head.length > 1 ? ',' : '') + members + (head === '{' ? '}' : ']')
    }
    if (!tag) return text
    table.put(part.inner, text)
    return `["${tag}",${part.inner}]`
  }

  function visit(value: unknown, hint: Part | undefined): Part | undefined {
    const code = codeOf(value)
    if (code) return newPart(value, code, `${code}`)
    const isRoot = !keys.length
    const isObject = typeof value === 'object' && value
    let part = isRoot ? undefined : known.get(value)
    if (!part && isObject && unsure.has(value)) {
      part = unsure.get(value)
      if (!part) throw new Error(CYCLE)
      flaws++
    }
    if (part) {
      checkLevels(keys.length + part.levels)
      return part
    }

    const flawsBefore = flaws
    part = newPart(value, isRoot ? 0 : table.claim(), '')
    made.push(part)
    if (isObject) {
      unsure.set(value, undefined)
      try {
        table.put(part.slot, encodeObject(part, hint))
      } finally {
        unsure.delete(value)
      }
    } else table.put(part.slot, (part.kind = spell(value)))

    if (flaws === flawsBefore) {
      if (!isRoot) known.set(value, part)
      return part
    }
    unsure.set(value, part)
    const isEmptied = !isRoot && !part.size && isPlainObject(value) && options.hasDefault?.(keys)
    return isEmptied ? undefined : part
  }

  return {
    encode(value) {
      losses = []
      let next: Part
      try {
        next = visit(value, root)!
      } catch (cause) {
        throw failure('save', keys, cause)
      }
      hold(next)
      drop(root)
      root = next
      // What was begun and then left out has no user.
      for (const part of flaws ? made.filter(({ users }) => !users) : []) {
        hold(part)
        drop(part)
      }
      unsure.clear()
      const fresh = made
      made = []
      flaws = 0
      const text = next.slot ? `${next.slot}` : table.text()
      return { text, root: next, losses, fresh }
    },
    isWasteful: table.isWasteful,
  }
}

/** Returns JSON text. Throws `bad-data`, with the path, for what it cannot hold. */
export function encode(value: unknown, records: Records, isDense = true): string {
  return createEncoder({ records, isDense, isStrict: true }).encode(value).text
}
