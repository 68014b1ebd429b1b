import type { Clock, TimerNote } from '../../engine/clock'

export interface Timer {
  /** The simulated ms from the start of the run. */
  due: number
  delay: number
  /** Set on the library's own timers. */
  note?: TimerNote
  run(): void
}

/** The simulated time of one run. It moves only when a timer fires. */
export interface Timers {
  clock: Clock
  /** How many have been started, and how many have fired. */
  started: number
  fired: number
  /** The earliest that may fire, were there no horizon. */
  next(): Timer | undefined
  /** Whether a call may be waiting for one of them. */
  mayBeAwaited(): boolean
  fire(timer: Timer): void
}

/** Whether a call does nothing until this timer fires. */
export function holdsCall({ note }: Timer): boolean {
  return note?.kind === 'debounce' || note?.kind === 'retry'
}

const pollOf = (note?: TimerNote): string | undefined =>
  note?.kind === 'poll' ? `${note.name}\0${note.key}` : undefined

export function createTimers(): Timers {
  const waiting = new Map<number, Timer>()
  const polled = new Set<string | undefined>()
  let now = 0

  const timers: Timers = {
    started: 0,
    fired: 0,
    clock: {
      setTimeout(callback: (() => void) & { note?: TimerNote }, ms: number) {
        const { note } = callback
        const id = ++timers.started
        const delay = ms > 0 ? ms : 0
        function run(): void {
          waiting.delete(id)
          callback()
        }
        if (note?.kind !== 'forget') waiting.set(id, { due: now + delay, delay, note, run })
        return id
      },
      clearTimeout: (id: number) => void waiting.delete(id),
      // A retry waits its whole delay, so that an order can be replayed.
      random: () => 0,
    },
    next() {
      let earliest: Timer | undefined
      for (const timer of waiting.values()) {
        if (polled.has(pollOf(timer.note))) continue
        if (!earliest || timer.due < earliest.due) earliest = timer
      }
      return earliest
    },
    mayBeAwaited: () => [...waiting.values()].some((timer) => !timer.note || holdsCall(timer)),
    fire(timer) {
      now = timer.due
      timers.fired++
      if (timer.note?.kind === 'poll') polled.add(pollOf(timer.note))
      timer.run()
    },
  }
  return timers
}
