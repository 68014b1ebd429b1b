import { checkOptions } from '../checks'
import { seamOf } from '../seam'
import type { AnyTide, AttemptView, CallView } from '../seam'
import type { Change } from '../state/diff'
import type { Write } from '../state/state'
import { createMask } from './mask'
import type { HideOptions, Mask } from './mask'
import { preview } from './preview'
import { outcomeText, pathText, showChanges } from './wording'

/** What is known of a call before it ends. */
interface Notes {
  start: number
  /** Copied at the start, because the caller may go on to change it. */
  data: unknown
  changes: (Change & { kind: string })[]
  hasMore?: boolean
}

const MAX_CHANGES = 50

// A console shows Immutable's insides, and keeps alive whatever it is given.
const copy = (value: unknown): unknown => preview(value, { entries: 100, bytes: 20_000 })

function noteWrite(notes: Notes, write: Write<AttemptView>, mask: Mask): void {
  const room = MAX_CHANGES - notes.changes.length
  const changes = showChanges(write, mask, room + 1)
  if (changes.length > room) notes.hasMore = true
  for (const change of changes.slice(0, room)) notes.changes.push({ ...change, kind: write.kind })
}

// Each first argument is fixed text, because a console reads `%` in it as a format.
function print(call: CallView, { data, changes, hasMore }: Notes, ms: number): void {
  const { status, value } = call.outcome!
  const attempts = call.attempt?.number ?? 0
  const tries = attempts > 1 ? `, ${attempts} attempts` : ''
  console.groupCollapsed('%s', `${outcomeText(call)} in ${Math.round(ms)} ms${tries}`)
  if (call.parent) console.log('fired by', call.parent.name)
  if (data !== undefined) console.log('data', data)
  for (const { op, keys, before, after, kind } of changes) {
    const cause = kind === 'set' || kind === 'remove' ? '' : ` (${kind})`
    const place = `${pathText(keys)}${cause}`
    if (op === 'add') console.log('added', place, copy(after))
    else if (op === 'remove') console.log('removed', place, copy(before))
    else console.log('changed', place, copy(before), '→', copy(after))
  }
  if (hasMore) console.log('… and more changes')
  if (status === 'success' && value !== undefined) console.log('result', copy(value))
  // An Error goes as it is, so that the console links its stack.
  if (status === 'error') console.log('error', value instanceof Error ? value : copy(value))
  console.groupEnd()
}

/**
 * Logs one collapsed console group for each call as it ends: its data, changes, time and outcome.
 * Returns the function that stops it.
 *
 * @example
 * const stop = logActions(tide, { hide: ['session.token'] })
 */
export function logActions(tide: AnyTide, options: HideOptions = {}): () => void {
  const seam = seamOf(tide, 'logActions')
  checkOptions('logActions', options, ['hide'])
  const mask = createMask(options.hide, 'logActions')
  const open = new WeakMap<CallView, Notes>()
  // A simulated clock tells the time; XState's default one has timers only.
  const clock = seam.clock as { now?(): number }
  const now = (): number => clock.now?.() ?? performance.now()

  return seam.listen((event) => {
    if (event.type === 'call') {
      open.set(event.call, { start: now(), data: copy(event.call.data), changes: [] })
    } else if (event.type === 'write') {
      const notes = event.author && open.get(event.author.call)
      if (notes && !notes.hasMore) noteWrite(notes, event, mask)
    } else if (event.type === 'end') {
      const notes = open.get(event.call)
      open.delete(event.call)
      if (notes) print(event.call, notes, now() - notes.start)
    }
  })
}
