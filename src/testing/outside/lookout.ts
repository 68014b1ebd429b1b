import type { Middleware } from '../../api/tide'
import { isThenable } from '../../checks'
import { callText } from '../story/values'
import { ownedBy } from './work'
import type { Work } from './work'

/** Who waits for something that no run controls, and for what if that is known. */
export interface OutsideWait {
  who: string
  work?: Work
}

/** Watches the code of one run for what it starts outside `remote` and the clock. */
export interface Lookout {
  /** Runs the app's code. All that it starts outside is a wait. */
  app<Result>(who: () => string, run: () => Result): Result
  /** Runs code whose promise the run waits for anyway. Only what that leaves unfinished is a wait. */
  awaited<Result>(who: () => string, run: () => Result): Result
  /** Runs each handler as `app`. */
  middleware: Middleware
  /** The waits that have begun since this was last asked. */
  take(): Required<OutsideWait>[]
  /** A call whose handler has not finished, also if the call was cancelled or has timed out. */
  unfinished(): string | undefined
}

export function createLookout(): Lookout {
  const begun: { who(): string; work: Work; isAwaited?(): boolean }[] = []
  const handlers = new Set<() => string>()
  const app: Lookout['app'] = (who, run) => ownedBy((work) => begun.push({ who, work }), run)

  return {
    app,
    awaited(who, run) {
      const isAwaited = (): boolean => isPromise
      let isPromise = false
      const result = ownedBy((work) => begun.push({ who, work, isAwaited }), run)
      isPromise = isThenable(result)
      return result
    },
    middleware: (handler, name) =>
      function (this: unknown, data, context) {
        const who = (): string => callText(name, [data])
        const result = app(who, () => handler.call(this, data, context))
        // Not any thenable, whose `then` may start its work once more.
        if (result instanceof Promise) {
          const end = (): void => void handlers.delete(who)
          handlers.add(who)
          result.then(end, end)
        }
        return result
      },
    take: () =>
      begun
        .splice(0)
        .filter(({ work, isAwaited }) => !work.isBackground() && !(isAwaited?.() && work.isOver()))
        .map(({ who, work }) => ({ who: who(), work })),
    unfinished: () => [...handlers].at(-1)?.(),
  }
}
