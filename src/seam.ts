import type { Runtime } from './actions/runtime'
import { check } from './errors'

// The other entry points reach the inside of a store through this file.

export const RUNTIME = Symbol.for('tide-machine.runtime')

/** Any store, whatever its state and modules. */
export interface AnyTide {
  settled: () => Promise<void>
  actor: { sessionId: string }
}

/** `place` names the function that was given `tide`, for the error if it is no store. */
export function runtimeOf(tide: unknown, place: string): Runtime {
  const runtime = (tide as { [RUNTIME]?: Runtime } | undefined)?.[RUNTIME]
  check(runtime, `The store of ${place}`, tide, 'one that createTide returned')
  return runtime
}

function show(runtime: Runtime, past: { tree: unknown } | undefined): void {
  const { state, root, stopped } = runtime
  if (stopped || (!past && !state.past)) return
  const type = past ? 'rewind' : 'resume'
  const before = state.reader.get()
  state.notifier.batch(() => {
    state.past = past
    state.paths.touch([], before, state.reader.get())
    root.send({ type: `tide.${type}` })
    runtime.emit({ type })
  })
}

/**
 * Shows `tree` to `tide.get`, subscribers and hooks until `resume`. The present is kept: handlers
 * read it, and writes land in it.
 */
export function rewind(runtime: Runtime, tree: unknown): void {
  const { state } = runtime
  // What subscribers write in answer to the past must not reach the present.
  state.frozen = true
  show(runtime, { tree })
  state.frozen = runtime.stopped
}

export function resume(runtime: Runtime): void {
  show(runtime, undefined)
}
