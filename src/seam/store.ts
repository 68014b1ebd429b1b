import { check } from '../checks'
import type { Statuses } from '../runtime/parts'
import { RUNTIME } from '../runtime/runtime'
import type { FireOptions, Runtime } from '../runtime/runtime'
import type { State } from '../state/state'
import type { AttemptView, CallView, ModuleView, StoreEvent } from './views'

/** A store as an add-on sees it. */
export interface Seam extends Readonly<
  Pick<Runtime, 'tide' | 'first' | 'root' | 'clock' | 'stopped' | 'report' | 'spawn' | 'dismiss'>
> {
  /** The tree: reading, watching, and writing as an add-on. */
  readonly state: Readonly<Omit<State<AttemptView>, 'frozen'>>
  readonly calls: {
    readonly unfinished: ReadonlySet<CallView>
    /** How many resets there have been. */
    readonly epoch: number
  }
  readonly statuses: Pick<Statuses, 'read' | 'watch'>
  readonly modules: ReadonlyMap<string, ModuleView>
  /** Returns the function that ends it. A listener must not write, except on `end` and `reset`. */
  listen(listener: (event: StoreEvent) => void): () => void
  fire(name: string, data?: unknown, options?: Omit<FireOptions, 'by'>): CallView
  /** Resets the store to that tree, or to its first. */
  reset(tree?: unknown): void
}

/** Any store, whatever its state and modules. */
export interface AnyTide {
  settled: () => Promise<void>
  actor: { sessionId: string }
}

/** Takes a store or its root actor. `place` names the function that was given it, for the error. */
export function seamOf(tide: unknown, place: string): Seam {
  const runtime = (tide as { [RUNTIME]?: Runtime } | undefined)?.[RUNTIME]
  check(runtime, `The store of ${place}`, tide, 'one that createTide returned')
  return runtime
}

/** A seam and its views are the store's own objects under narrower types. Only this folder knows. */
export function runtimeBehind(seam: Seam): Runtime {
  return seam as Runtime
}
