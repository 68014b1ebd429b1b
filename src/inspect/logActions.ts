import { checkOptions } from '../checks'
import { instanceOfCall, seamOf } from '../seam'
import type { AnyTide, AttemptView, CallView } from '../seam'
import type { Change } from '../state/diff'
import type { OfferedPaths, StateOf } from '../state/offeredPaths'
import type { Path } from '../state/path'
import type { Write } from '../state/state'
import { stepName, watchCauses } from './causes'
import type { Step } from './causes'
import { createMask } from './mask'
import type { HideOptions, Mask } from './mask'
import { preview } from './preview'
import { heldBackText, outcomeText, pathText, showChanges } from './wording'

interface Written {
  changes: (Change & { kind: string })[]
  hasMore?: boolean
}

/** What is known of a call before it ends. */
interface Notes extends Written {
  start: number
  /** Copied at the start, because the caller may go on to change it. */
  data: unknown
  /** Where a query's answer met a local change, and who made that. */
  heldBack: Set<string>
}

const MAX_CHANGES = 50

// A console shows Immutable's insides, and keeps alive whatever it is given.
const copy = (value: unknown): unknown => preview(value, { entries: 100, bytes: 20_000 })

function noteWrite(notes: Written, write: Write<AttemptView>, mask: Mask): void {
  if (notes.hasMore) return
  const room = MAX_CHANGES - notes.changes.length
  const changes = showChanges(write, mask, room + 1)
  if (changes.length > room) notes.hasMore = true
  for (const change of changes.slice(0, room)) notes.changes.push({ ...change, kind: write.kind })
}

// Each first argument is fixed text, because a console reads `%` in it as a format.
function printChanges({ changes, hasMore }: Written): void {
  for (const { op, keys, before, after, kind } of changes) {
    const cause = kind === 'set' || kind === 'remove' ? '' : ` (${kind})`
    const place = `${pathText(keys)}${cause}`
    if (op === 'add') console.log('added', place, copy(after))
    else if (op === 'remove') console.log('removed', place, copy(before))
    else console.log('changed', place, copy(before), '→', copy(after))
  }
  if (hasMore) console.log('… and more changes')
}

function printStep(step: Step, written: Written | undefined): void {
  if (!written?.changes.length) return
  console.groupCollapsed('%s', stepName(step))
  printChanges(written)
  console.groupEnd()
}

function printCall(call: CallView, notes: Notes, ms: number): void {
  const { status, value } = call.outcome!
  const attempts = call.attempt?.number ?? 0
  const tries = attempts > 1 ? `, ${attempts} attempts` : ''
  console.groupCollapsed('%s', `${outcomeText(call)} in ${Math.round(ms)} ms${tries}`)
  const instance = instanceOfCall(call)
  if (instance) console.log('instance', instance.key)
  if (call.parent) console.log('fired by', call.parent.name)
  if (notes.data !== undefined) console.log('data', notes.data)
  printChanges(notes)
  for (const text of notes.heldBack) console.log('held back', text)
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
export function logActions<Store extends AnyTide, const Paths extends readonly Path[] = []>(
  tide: Store,
  options?: HideOptions<OfferedPaths<StateOf<Store>, Paths>>,
): () => void
export function logActions(tide: AnyTide, options: HideOptions<unknown> = {}): () => void {
  const seam = seamOf(tide, 'logActions')
  checkOptions('logActions', options, ['hide'])
  const mask = createMask(options.hide, 'logActions')
  const open = new WeakMap<CallView, Notes>()
  // A simulated clock tells the time; XState's default one has timers only.
  const clock = seam.clock as { now?(): number }
  const now = (): number => clock.now?.() ?? performance.now()

  /** What machines have written for events that no unfinished fire sent. */
  const steps = new WeakMap<Step, Written>()
  const causes = watchCauses(seam, (step) => printStep(step, steps.get(step)))

  function notesFor(write: Write<AttemptView>): Written | undefined {
    const { call, step } = causes.of(write)
    if (call || !step) return call && open.get(call)
    if (!steps.has(step)) steps.set(step, { changes: [] })
    return steps.get(step)
  }

  const unlisten = seam.listen((event) => {
    if (event.type === 'call') {
      open.set(event.call, {
        start: now(),
        data: copy(event.call.data),
        changes: [],
        heldBack: new Set(),
      })
    } else if (event.type === 'heldBack') {
      const held = open.get(event.call)?.heldBack
      if (held && held.size < MAX_CHANGES) held.add(heldBackText(event, mask))
    } else if (event.type === 'write') {
      const notes = notesFor(event)
      if (notes) noteWrite(notes, event, mask)
    } else if (event.type === 'end') {
      const notes = open.get(event.call)
      open.delete(event.call)
      if (notes) printCall(event.call, notes, now() - notes.start)
    }
  })
  return () => {
    unlisten()
    causes.stop()
  }
}
