import { holdLoading, onRestart } from '../../seam'
import type { Seam, StoreEvent } from '../../seam'
import { createComplain } from './keeper'
import type { KeeperHost, Memory, Writer } from './keeper'
import { keepInstances } from './keyed'
import { observe } from './observer'
import { beginsWithRequest } from './requests'
import { keepSingle } from './single'

// Flows are saved as entries of text: one named after a flow, and `module.key` for each instance of
// a keyed one. An entry is decoded when its machine is there, so that one bad flow spoils nothing else.

/** What a call of `persist` leaves for one that takes over at once, as under StrictMode. */
export type FlowsHandover = Map<string, Memory>

export interface FlowsOptions {
  seam: Seam
  /** The modules. */
  names: readonly string[]
  /** Leaves out what cannot be saved or, if it `isStrict`, throws with the path. */
  encode: KeeperHost['encode']
  decode(text: string): unknown
  /** A save is due. */
  onChange(): void
  inherited?: FlowsHandover
}

export interface Flows {
  /** Call it once, when the tree is loaded. `saved` is asked again when a lazy module arrives. */
  resume(saved: () => ReadonlyMap<string, string>): void
  /** The entries that have changed since the last call. `undefined` removes one. */
  take(): Map<string, string | undefined>
  /** Must be given every event of the store. */
  hear(event: StoreEvent): void
  /** These entries were cleared from outside: their flows start anew, and their instances go. */
  drop(entries: string[]): void
  stop(): FlowsHandover
}

export const moduleOfEntry = (entry: string): string => entry.split('.', 1)[0]!

export function keepFlows(options: FlowsOptions): Flows {
  const { seam, names, encode, decode, onChange } = options
  const memories: FlowsHandover = new Map(options.inherited)
  const due = new Map<string, Writer>()
  // Observing costs each actor of the store a little.
  const observer = names.length ? observe(seam.root) : undefined
  // A lazy flow that started before the read has ended would send its first request again.
  const release = holdLoading(
    names.map((name) => seam.modules.get(name)!),
    beginsWithRequest,
  )
  const ends = [release]
  let saved = (): ReadonlyMap<string, string> => new Map()

  function change(entry: string, write?: Writer): void {
    if (!write) return void due.delete(entry)
    due.set(entry, write)
    onChange()
  }

  // Whether a lazy module is keyed shows only once it is loaded, so each has both kinds of keeper.
  const keepers = names.flatMap((name) => {
    const memory = memories.get(name) ?? { dismissed: new Set(), restarted: new Set() }
    memories.set(name, memory)
    const complain = createComplain(seam, name)
    const shared = { seam, encode, decode, change, observer: observer!, saved: () => saved() }
    const host: KeeperHost = { ...shared, name, memory, complain }
    const module = seam.modules.get(name)!
    const both = [keepSingle(module, host), keepInstances(module, host)]
    ends.push(onRestart(module, (key) => both.forEach((one) => one.restart(key?.toString()))))
    return both
  })

  return {
    resume(read) {
      saved = read
      release()
      keepers.forEach((keeper) => keeper.resume())
    },
    take() {
      const writers = [...due]
      due.clear()
      const changes = new Map<string, string | undefined>()
      for (const [entry, write] of writers) {
        const text = write()
        if (text !== null) changes.set(entry, text)
      }
      return changes
    },
    hear(event) {
      keepers.forEach((keeper) => keeper.hear(event))
      if (event.type === 'reset') due.clear()
    },
    drop: (entries) => keepers.forEach((keeper) => entries.forEach(keeper.drop)),
    stop() {
      ends.forEach((end) => end())
      keepers.forEach((keeper) => keeper.stop())
      observer?.stop()
      return memories
    },
  }
}
