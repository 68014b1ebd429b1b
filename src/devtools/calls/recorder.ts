import { isMachine } from '../../engine/logic'
import { stepName, watchCauses } from '../../inspect/causes'
import type { Cause, Step } from '../../inspect/causes'
import type { AttemptView, CallView, Outcome, Seam, StoreEvent } from '../../seam'
import { diffWrite } from '../../state/diff'
import type { Change } from '../../state/diff'
import type { Write, WriteKind } from '../../state/state'
import { createHolds } from '../queries/holds'
import type { HeldPlace, Holds } from '../queries/holds'

const MAX_CALLS = 200
/** Kept apart from the calls, so that a stream of writes does not push those out. */
const MAX_BARE_WRITES = 50
const MAX_WRITES_EACH = 50
const MAX_PHASES_EACH = 40

/** A stretch of a call's life. It lasts until the next one starts. */
export interface Phase {
  kind: 'loading' | 'debouncing' | 'queued' | 'joined' | 'running' | 'backingOff'
  start: number
  attempt?: number
  /** Why this attempt was followed by another. */
  failure?: { error: unknown }
}

/** The value at a written path, before and after. What differs inside it is found on demand. */
export interface Written extends Change {
  kind: WriteKind
}

/** A whole tree. `revision` counts the writes recorded up to it. */
export interface Moment {
  tree: unknown
  revision: number
}

/** Another call. Its `id` is that of its entry, which may have left the history. */
export interface Mention {
  id: number | undefined
  name: string
}

/** One line of the timeline: a call, or the writes of one machine's step or one batch outside calls. */
export interface Entry {
  /** Rises with each entry. */
  id: number
  name: string
  /** Missing for bare writes. It holds no `Call`, whose actor and closures would stay alive. */
  call?: { data: unknown; key?: string; isService?: boolean; isQuery?: boolean }
  /** Its writes are a machine's, for the event that `name` tells. */
  isStep?: boolean
  firedBy?: Mention
  /** The first places where a query's answer met a local change, and who made each. */
  heldBack?: HeldPlace[]
  start: number
  end?: number
  phases: Phase[]
  outcome?: Outcome
  /** The first writes, of `writeCount` in all. */
  writes: Written[]
  writeCount: number
  before?: Moment
  after?: Moment
}

/** The bounded history of a store. It runs while the panel is closed too, so it only takes notes. */
export interface Recorder {
  /** Returns the function that stops it. */
  start(): () => void
  /** Oldest first. */
  entries(): Entry[]
  holdOf: Holds['of']
  /** Forgets all but the unfinished calls. */
  clear(): void
}

function pushBounded<Item>(items: Item[], item: Item, limit: number): void {
  if (items.push(item) > limit) items.shift()
}

/** A policy or a query names a call's key only after the call has begun. */
function noteKey(entry: Entry, { key, isQuery }: CallView): void {
  Object.assign(entry.call!, { key, isQuery })
}

const WHOLE = { isWhole: () => true }

export function createRecorder(seam: Seam): Recorder {
  const unfinished = new Map<CallView, Entry>()
  const ids = new WeakMap<CallView, number>()
  const steps = new WeakMap<Step, Entry>()
  let ended: Entry[] = []
  let bare: Entry[] = []
  let bareTurn = 0
  let lastId = 0
  let revision = 0

  const mention = (call: CallView | undefined): Mention | undefined =>
    call && { id: ids.get(call), name: call.name }

  const holds = createHolds(mention)

  function createEntry(name: string, by: CallView | undefined): Entry {
    const firedBy = mention(by)
    const start = performance.now()
    return { id: ++lastId, name, firedBy, start, phases: [], writes: [], writeCount: 0 }
  }

  function enter(call: CallView, kind: Phase['kind'], attempt?: number): void {
    const entry = unfinished.get(call)
    if (!entry) return
    const last = entry.phases.at(-1)
    if (last && kind === 'backingOff') last.failure = { error: call.attempt?.aborted?.reason }
    noteKey(entry, call)
    const start = last ? performance.now() : entry.start
    pushBounded(entry.phases, { kind, start, attempt }, MAX_PHASES_EACH)
  }

  function begin(call: CallView): void {
    const { name, data, key, isService, parent, attempt } = call
    const entry = createEntry(name, parent)
    entry.call = { data, key, isService }
    unfinished.set(call, entry)
    ids.set(call, entry.id)
    const module = seam.modules.get(name.slice(0, name.indexOf('.')))
    if (attempt) enter(call, 'running', attempt.number)
    else if (module && !module.content) enter(call, 'loading')
  }

  function end(call: CallView): void {
    const entry = unfinished.get(call)
    if (!entry) return
    unfinished.delete(call)
    entry.end = performance.now()
    entry.outcome = call.outcome
    noteKey(entry, call)
    pushBounded(ended, entry, MAX_CALLS)
  }

  function bareEntry(name: string, by?: CallView): Entry {
    const entry = createEntry(name, by)
    entry.end = entry.start
    pushBounded(bare, entry, MAX_BARE_WRITES)
    return entry
  }

  function batchEntry({ kind, author }: Write<AttemptView>): Entry {
    const { turn } = seam.state.notifier
    const last = bare.at(-1)
    if (last && !last.isStep && turn === bareTurn) return last
    bareTurn = turn
    return bareEntry(kind, author?.call)
  }

  function stepEntry(step: Step): Entry {
    if (!steps.has(step))
      steps.set(step, Object.assign(bareEntry(stepName(step)), { isStep: true }))
    return steps.get(step)!
  }

  function noteWrite(write: Write<AttemptView>, { call, step }: Cause): void {
    const { before, after, kind } = write
    if (Object.is(before, after)) return
    const entry = (call && unfinished.get(call)) ?? (step ? stepEntry(step) : batchEntry(write))
    entry.before ??= { tree: before, revision }
    entry.after = { tree: after, revision: ++revision }
    if (entry.writeCount++ >= MAX_WRITES_EACH) return
    for (const change of diffWrite(write, WHOLE)) entry.writes.push({ kind, ...change })
  }

  function noteHeldBack(call: CallView): void {
    const entry = unfinished.get(call)
    if (entry) entry.heldBack = holds.of({ name: call.name, id: call.key })?.places
  }

  function note(event: StoreEvent): void {
    holds.note(event)
    if (event.type === 'call') begin(event.call)
    else if (event.type === 'end') end(event.call)
    else if (event.type === 'heldBack') noteHeldBack(event.call)
    else if (event.type === 'wait') enter(event.call, event.why)
    else if (event.type === 'attempt') enter(event.call, 'running', event.attempt.number)
    else if (event.type === 'module' && event.module.actor && isMachine(event.module.content)) {
      // An event makes no attempt, so nothing else would end its wait for the import.
      event.module.waiting.forEach((call) => enter(call, 'running'))
    }
  }

  return {
    start() {
      seam.calls.unfinished.forEach(begin)
      const causes = watchCauses(seam)
      const unlisten = seam.listen((event) =>
        event.type === 'write' ? noteWrite(event, causes.of(event)) : note(event),
      )
      return () => {
        unlisten()
        causes.stop()
        unfinished.clear()
      }
    },
    entries: () => [...ended, ...bare, ...unfinished.values()].sort((a, b) => a.id - b.id),
    holdOf: holds.of,
    clear() {
      ended = []
      bare = []
    },
  }
}
