import type { CallView } from '../../seam'
import type { Exchange, Network } from '../server/network'
import { endlessOutside, stuckCalls, stuckImport, stuckScenario } from '../story/findings'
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
  /** The actions that were seen to wait for the user or a timeout, and not to go on by themselves. */
  idle: Set<string>
}

/** Each place where a run waits in real time. Each throws a finding when it has waited too long. */
export interface Waits {
  /** Until all that follows from the last happening has happened. */
  forQuiet(): Promise<void>
  /** For calls that nothing in the run can end: until one goes on. */
  forOutside(): Promise<void>
  /**
   * For calls with no request and no timer to wait for, before a step or a timeout ends them and so
   * hides that they wait outside. Resolves to whether one went on by itself.
   */
  forStrays(): Promise<boolean>
  /** For a promise of the scenario's own. `part` names it. */
  forScenario<Result>(part: string, promise: PromiseLike<Result>): Promise<Result>
}

const IMPORT_SECONDS = 30
const SCENARIO_SECONDS = 3
const STRAY_MS = 250
/** How long one run sits out waits that do end, so that a loop on a real timer is named too. */
const OUTSIDE_MS = 2000

export function createWaits(
  outside: Outside,
  { network, timers, stores }: { network: Network; timers: Timers; stores: Stores },
): Waits {
  const { time, holding, idle } = outside
  const awaited = new Set<Exchange>()
  const working = (): Exchange[] => [...network.open].filter(({ phase }) => phase === 'working')
  const begun = (): number => network.sent + timers.started
  let outsideSince: number | undefined
  let [begunBefore, sentBefore] = [0, 0]

  async function within(seconds: number, wait: string, isDone: () => boolean): Promise<boolean> {
    const isInTime = await time.until(isDone, seconds * (outside.overdue === wait ? 100 : 1000))
    if (!isInTime) outside.overdue = wait
    return isInTime
  }

  /** Gives the test of whether any of the calls has gone on since now. */
  function watch(calls: CallView[]): () => boolean {
    const [count, { length }] = [begun(), working()]
    return () =>
      begun() > count || working().length < length || calls.some(({ outcome }) => outcome)
  }

  function noteOutside(calls: CallView[]): void {
    const caller = nameOf(calls.at(-1)!)
    outside.caller ??= caller
    if (time.now() - (outsideSince ??= time.now()) > OUTSIDE_MS) throw endlessOutside(caller)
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
    async forOutside() {
      const calls = stores.unfinished()
      if (!(await within(1, 'calls', watch(calls)))) {
        throw stuckCalls({ calls, unanswered: working(), due: timers.next()?.due })
      }
      noteOutside(calls)
    },
    async forStrays() {
      for (const { isAborted } of network.open) if (!isAborted) return false
      const calls = stores.unfinished().filter(({ name }) => !idle.has(name))
      if (!calls.length || timers.mayBeAwaited()) return false
      const hasGoneOn = await time.until(watch(calls), STRAY_MS)
      if (hasGoneOn) noteOutside(calls)
      else calls.forEach(({ name }) => idle.add(name))
      return hasGoneOn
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
