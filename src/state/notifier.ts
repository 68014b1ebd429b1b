import { check } from '../checks'
import type { Report } from '../errors'
import { callListener } from './listeners'

/** Runs subscribers once the outermost write or batch is over, in rounds. */
export interface Notifier {
  /** Counts outermost writes and batches. What subscribers write in answer is of the same turn. */
  turn: number
  /** The round of subscribers now running, or 0. */
  round: number
  /** Runs before a hook asks React to render, for components that otherwise render later. */
  onRender?: () => void
  batch<Result>(fn: () => Result): Result
  /** Adds a subscriber to the next round. Call it inside a batch. */
  schedule(run: () => void): void
}

export function createNotifier(report: Report): Notifier {
  let depth = 0
  let due = new Set<() => void>()

  function flush(): void {
    while (due.size) {
      const subscribers = due
      due = new Set()
      notifier.round++
      for (const run of subscribers) callListener(report, run)
    }
    notifier.round = 0
  }

  const notifier: Notifier = {
    turn: 0,
    round: 0,
    batch(fn) {
      check(typeof fn === 'function', 'The argument of batch', fn, 'a function')
      if (!depth++) notifier.turn++
      try {
        return fn()
      } finally {
        if (depth === 1) flush()
        depth--
      }
    },
    schedule: (run) => due.add(run),
  }
  return notifier
}
