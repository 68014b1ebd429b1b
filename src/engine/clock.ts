import type { ActorOptions, AnyActorLogic, AnyActorRef } from 'xstate'

export type Clock = NonNullable<ActorOptions<AnyActorLogic>['clock']> & {
  /** Stands in for `Math.random` in a retry's delay, so that a test's order can be replayed. */
  random?(): number
  /** Gets each store that is made with this clock, before its modules start. For `explore`. */
  onStore?(root: AnyActorRef): void
  /** Gets each error that such a store reports. For `explore`. */
  onReport?(error: unknown): void
}

/** What a timer is for. It travels on the callback, for a clock that wants to know. */
export interface TimerNote {
  /** The first three hold up a call. Nothing waits for the others. */
  kind: 'debounce' | 'timeout' | 'retry' | 'forget' | 'stale' | 'poll'
  /** The action or module. */
  name: string
  key?: string
}

/** Real timers take a 32-bit delay, and run a longer one at once. */
const MAX_DELAY = 2 ** 31 - 1

export const realClock: Clock = {
  setTimeout: (run, ms) => setTimeout(run, ms),
  clearTimeout: (id) => clearTimeout(id),
}

/** A timer of any length, each piece of which `start` sets. Returns the function that stops it. */
function longTimer(
  clock: Clock,
  ms: number,
  run: () => void,
  start: Clock['setTimeout'] = (elapse, piece) => clock.setTimeout(elapse, piece),
): () => void {
  let id: ReturnType<Clock['setTimeout']>
  function wait(left: number): void {
    // XState's SimulatedClock takes any delay, and would count a second piece from the end of a jump.
    const isLong = left > MAX_DELAY && !('increment' in clock)
    id = isLong ? start(() => wait(left - MAX_DELAY), MAX_DELAY) : start(run, left)
  }
  wait(ms)
  return () => clock.clearTimeout(id)
}

/**
 * Starts a timer of any length, and returns the function that stops it. The library's charts use this
 * in place of `after`, because XState scans all of a system's delayed events whenever an actor stops.
 */
export function startTimer(clock: Clock, ms: number, run: () => void, note: TimerNote): () => void {
  return longTimer(clock, ms, run, (elapse, piece) => {
    const id = clock.setTimeout(
      Object.assign(() => elapse(), { note }),
      piece,
    )
    // A timer that nothing waits for must not keep a Node process alive.
    if (['forget', 'stale', 'poll'].includes(note.kind)) id?.unref?.()
    return id
  })
}

/** The clock as XState gets it, so that `after` too can be of any length. */
export function systemClock(clock: Clock): Clock {
  return {
    setTimeout: (run, ms) => longTimer(clock, ms, run),
    clearTimeout: (stop?: () => void) => stop?.(),
  }
}
