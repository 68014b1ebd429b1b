import type { ActorOptions, AnyActorLogic } from 'xstate'

export type Clock = NonNullable<ActorOptions<AnyActorLogic>['clock']> & {
  /** Stands in for `Math.random` in a retry's delay, so that a test's order can be replayed. */
  random?(): number
}

/** What a timer is for. It travels on the callback, for a clock that wants to know. */
export interface TimerNote {
  /** The first three hold up a call. Nothing waits for the others. */
  kind: 'debounce' | 'timeout' | 'retry' | 'forget' | 'stale' | 'poll'
  /** The action or module. */
  name: string
  key?: string
}

/** Timers take a 32-bit delay, and run a longer one at once. */
const MAX_DELAY = 2 ** 31 - 1

/**
 * Starts a timer, and returns the function that stops it. The library's charts use this in place of
 * `after`, because XState scans all of a system's delayed events whenever an actor stops.
 */
export function startTimer(clock: Clock, ms: number, run: () => void, note: TimerNote): () => void {
  const id = clock.setTimeout(
    Object.assign(() => run(), { note }),
    Math.min(ms, MAX_DELAY),
  )
  // A timer that nothing waits for must not keep a Node process alive.
  if (['forget', 'stale', 'poll'].includes(note.kind)) id?.unref?.()
  return () => clock.clearTimeout(id)
}
