import type { Runtime } from '../runtime/runtime'
import { runtimeBehind } from './store'
import type { Seam } from './store'

function showTree(runtime: Runtime, past: { tree: unknown } | undefined): void {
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
export function rewind(seam: Seam, tree: unknown): void {
  const runtime = runtimeBehind(seam)
  const { state } = runtime
  // What subscribers write in answer to the past must not reach the present.
  state.frozen = true
  showTree(runtime, { tree })
  state.frozen = runtime.stopped
}

export function resume(seam: Seam): void {
  showTree(runtimeBehind(seam), undefined)
}

/** Runs a function in which reading the store throws, and writing does nothing. */
export function withoutTree<Result>(seam: Seam, run: () => Result): Result {
  const { state } = runtimeBehind(seam)
  const { past, frozen } = state
  state.frozen = true
  state.past = {
    get tree(): never {
      throw new RangeError()
    },
  }
  try {
    return run()
  } finally {
    Object.assign(state, { past, frozen })
  }
}
