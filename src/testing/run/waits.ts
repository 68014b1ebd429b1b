import type { Exchange, Network } from '../server/network'
import { stuckCalls, stuckImport, stuckScenario } from '../story/findings'
import { nameOf } from '../story/storeWords'
import { callText } from '../story/values'
import type { RealTime } from './realTime'
import type { Stores } from './stores'
import type { Timers } from './timers'

/** What the runs of one `explore` have learnt of the world that they do not control. */
export interface Outside {
  time: RealTime
  /** The wait that ran out. The run that confirms it does not take as long again. */
  overdue?: string
  /** A call that waited outside and went on by itself, at a moment that no run chose. */
  caller?: string
  /** The server's methods that were seen to hold a request open, as a long poll does. */
  holding: Set<string>
}

/** Each place where a run waits in real time. Each throws a finding when it has waited too long. */
export interface Waits {
  /** Until all that follows from the last happening has happened. */
  forQuiet(): Promise<void>
  /** For calls that nothing in the run can end: until one ends or `canGoOn`. */
  forOutside(canGoOn: () => boolean): Promise<void>
  /** For a promise of the scenario's own. `part` names it. */
  forScenario<Result>(part: string, promise: PromiseLike<Result>): Promise<Result>
}

const IMPORT_SECONDS = 30
const SCENARIO_SECONDS = 3

export function createWaits(
  outside: Outside,
  { network, timers, stores }: { network: Network; timers: Timers; stores: Stores },
): Waits {
  const { time, holding } = outside
  const awaited = new Set<Exchange>()
  const working = (): Exchange[] => [...network.open].filter(({ phase }) => phase === 'working')
  const begun = (): number => network.sent + timers.started
  let [begunBefore, sentBefore] = [0, 0]

  async function within(seconds: number, wait: string, isDone: () => boolean): Promise<boolean> {
    const isInTime = await time.until(isDone, seconds * (outside.overdue === wait ? 100 : 1000))
    if (!isInTime) outside.overdue = wait
    return isInTime
  }

  /** A server that reads a real file or database acts within its moment, however long that takes. */
  async function forServer(exchange: Exchange): Promise<void> {
    awaited.add(exchange)
    if (holding.has(exchange.name)) return
    // One that has started a timer or a request of its own is waiting for the run.
    const hasActed = (): boolean => exchange.phase !== 'working' || begun() > begunBefore
    if (await time.until(hasActed, 1000)) await time.nextTask()
    else holding.add(exchange.name)
  }

  return {
    async forQuiet() {
      const imported = new Set(stores.loading())
      await time.nextTask()
      for (const exchange of working()) if (!awaited.has(exchange)) await forServer(exchange)
      for (let module; (module = stores.loading()[0]); await time.nextTask()) {
        const name = module
        stores.loading().forEach((loading) => imported.add(loading))
        const isLoaded = (): boolean => !stores.loading().includes(name)
        if (!(await within(IMPORT_SECONDS, name, isLoaded))) throw stuckImport(name, IMPORT_SECONDS)
      }
      // Which of two imports resolves first differs from run to run.
      if (imported.size > 1) network.sortSince(sentBefore, ({ name, args }) => callText(name, args))
      ;[begunBefore, sentBefore] = [begun(), network.sent]
    },
    async forOutside(canGoOn) {
      const calls = stores.unfinished()
      const hasMoved = (): boolean => canGoOn() || calls.some(({ outcome }) => outcome)
      if (!(await within(1, 'calls', hasMoved))) {
        throw stuckCalls({ calls, unanswered: working(), due: timers.next()?.due })
      }
      outside.caller ??= nameOf(calls.at(-1)!)
    },
    async forScenario(part, promise) {
      let isSettled = false
      const settled = Promise.resolve(promise).finally(() => (isSettled = true))
      settled.catch(() => {})
      if (await within(SCENARIO_SECONDS, part, () => isSettled)) return settled
      throw stuckScenario(part, SCENARIO_SECONDS)
    },
  }
}
