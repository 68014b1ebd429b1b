import type { ActionStatus } from '../api/status'
import type { Call, Outcome } from '../runtime/call'
import type { Statuses } from '../runtime/parts'
import type { Notifier } from '../state/notifier'
import { isSameList } from '../state/path'
import type { Key } from '../state/path'

export const IDLE: ActionStatus = { status: 'idle', pending: 0, data: undefined, error: undefined }

interface Entry {
  calls: Set<Call>
  watchers: Set<() => void>
  last?: Outcome
  data?: unknown
  /** Handed out again until one of its fields changes. */
  snapshot: ActionStatus
}

/** Names an action, or one key of it. */
export function laneId(name: string, key?: Key): string {
  return key === undefined ? name : `${name}\0${key}`
}

export function createStatuses(notifier: Notifier): Statuses {
  const entries = new Map<string, Entry>()

  const idsOf = ({ name, key, isService }: Call): string[] =>
    isService ? [] : key === undefined ? [name] : [name, laneId(name, key)]

  function open(id: string): Entry {
    if (!entries.has(id)) entries.set(id, { calls: new Set(), watchers: new Set(), snapshot: IDLE })
    return entries.get(id)!
  }

  function notify(entry?: Entry): void {
    if (entry?.watchers.size) notifier.batch(() => entry.watchers.forEach(notifier.schedule))
  }

  // Keys are unbounded, so only an action's own outcome is remembered when nothing watches.
  function release(id: string, entry: Entry): void {
    const isKept = entry.calls.size || entry.watchers.size || (entry.last && !id.includes('\0'))
    if (!isKept) entries.delete(id)
  }

  function leave(id: string, call: Call, outcome?: Outcome): void {
    const entry = open(id)
    entry.calls.delete(call)
    if (outcome && outcome.status !== 'cancelled') entry.last = outcome
    if (outcome?.status === 'success') entry.data = outcome.value
    release(id, entry)
    notify(entry)
  }

  return {
    read(name, key) {
      const entry = entries.get(laneId(name, key))
      if (!entry) return IDLE
      const { calls, last, data, snapshot } = entry
      const pending = calls.size
      // `last` is never a cancellation.
      const status = (pending ? 'pending' : (last?.status ?? 'idle')) as ActionStatus['status']
      const error = status === 'error' ? last!.value : undefined
      const now = { status, pending, data, error }
      const isSame = isSameList(Object.values(now), Object.values(snapshot))
      return isSame ? snapshot : (entry.snapshot = now)
    },
    watch(name, key, run) {
      const id = laneId(name, key)
      const entry = open(id)
      entry.watchers.add(run)
      return () => {
        entry.watchers.delete(run)
        // Not at once: StrictMode ends each watch and begins it again.
        void Promise.resolve().then(() => entries.get(id) === entry && release(id, entry))
      }
    },
    unfinished: (name, key) => [...(entries.get(laneId(name, key))?.calls ?? [])],
    add: (call) => idsOf(call).forEach((id) => open(id).calls.add(call)),
    rekey(call, key) {
      const [, old] = idsOf(call)
      if (call.key === key) return
      call.key = key
      idsOf(call).forEach((id) => open(id).calls.add(call))
      if (old) leave(old, call)
    },
    announce: (call) => idsOf(call).forEach((id) => notify(entries.get(id))),
    finish: (call, outcome) => idsOf(call).forEach((id) => leave(id, call, outcome)),
    clear: () =>
      entries.forEach((entry, id) => {
        entry.last = entry.data = undefined
        release(id, entry)
        notify(entry)
      }),
  }
}
