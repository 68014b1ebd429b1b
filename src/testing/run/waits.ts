import type { CallView } from '../../seam'
import type { Lookout, OutsideWait } from '../outside/lookout'
import type { RealTime } from '../outside/realTime'
import type { Work } from '../outside/work'
import type { Exchange, Network } from '../server/network'
import { endlessOutside, stuckCalls, stuckImport, stuckScenario } from '../story/findings'
import { nameOf } from '../story/storeWords'
import { callText } from '../story/values'
import type { Stores } from './stores'
import type { Timers } from './timers'

/** What the runs of one `explore` have learnt of the world that they do not control. */
export interface Outside {
  time: RealTime
  /** The wait that ran out. The run that confirms it does not take as long again. */
  overdue?: string
  /** The first wait that was seen. It ends at a moment that no run chooses. */
  wait?: OutsideWait
  isWarnedOf?: boolean
  /** The server's methods that were seen to hold a request open, as a long poll does. */
  holding: Set<string>
  /** The work that was seen to outlast its second, and is not sat out again. */
  lasting: Set<string>
}

/** Each place where a run waits in real time. Each throws a finding when it has waited too long. */
export interface Waits {
  /** Until all that follows from the last happening has happened. */
  forQuiet(): Promise<void>
  /** For calls that nothing in the run can end: until one goes on. */
  forOutside(): Promise<void>
  /** Notes a handler that outlives the run. A cancellation or a timeout has hidden its wait. */
  noteUnfinished(): void
  /** For a promise of the scenario's own. `part` names it. */
  forScenario<Result>(part: string, promise: PromiseLike<Result>): Promise<Result>
}

const IMPORT_SECONDS = 30
const SCENARIO_SECONDS = 3
/** How long one run sits out waits that do end, so that a loop on a real timer is named too. */
const OUTSIDE_MS = 2000

const keyOf = ({ what, place }: Work): string => `${what} ${place}`

interface Parts {
  network: Network
  timers: Timers
  stores: Stores
  lookout: Lookout
}

export function createWaits(outside: Outside, { network, timers, stores, lookout }: Parts): Waits {
  const { time, holding, lasting } = outside
  const awaited = new Set<Exchange>()
  const working = (): Exchange[] => [...network.open].filter(({ phase }) => phase === 'working')
  const begun = (): number => network.sent + timers.started
  const outlasting: Required<OutsideWait>[] = []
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

  function noteOutside(wait: OutsideWait): void {
    outside.wait ??= wait
    if (time.now() - (outsideSince ??= time.now()) > OUTSIDE_MS) throw endlessOutside(wait)
  }

  /** Work that ends within a second is made part of its happening, so that the order repeats. */
  async function sitOut(waits: Required<OutsideWait>[]): Promise<void> {
    noteOutside(waits[0]!)
    const open = (): Required<OutsideWait>[] => waits.filter(({ work }) => !work.isOver())
    const hasEnded = (): boolean => open().every(({ work }) => lasting.has(keyOf(work)))
    if (!(await time.until(hasEnded, 1000))) outsideSince! += 1000
    for (const wait of open()) {
      lasting.add(keyOf(wait.work))
      outlasting.push(wait)
    }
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

  async function forAwaited(imported: Set<string>): Promise<void> {
    await time.nextTask()
    for (const exchange of working()) if (!awaited.has(exchange)) await forServer(exchange)
    for (let module; (module = stores.loading()[0]); await time.nextTask()) {
      const name = module
      stores.loading().forEach((loading) => imported.add(loading))
      const isLoaded = (): boolean => !stores.loading().includes(name)
      if (!(await within(IMPORT_SECONDS, name, isLoaded))) throw stuckImport(name, IMPORT_SECONDS)
    }
  }

  return {
    async forQuiet() {
      const imported = new Set(stores.loading())
      for (;;) {
        await forAwaited(imported)
        const waits = lookout.take()
        if (!waits.length) break
        // A store that lacks the clock has real timers, and a remedy of its own.
        stores.check()
        await sitOut(waits)
      }
      // Which of two imports resolves first differs from run to run.
      if (imported.size > 1) network.sortSince(sentBefore, ({ name, args }) => callText(name, args))
      ;[begunBefore, sentBefore] = [begun(), network.sent]
    },
    async forOutside() {
      const calls = stores.unfinished()
      // That work has had its second.
      const waits = outlasting.filter(({ work }) => !work.isOver())
      if (waits.length || !(await within(1, 'calls', watch(calls)))) {
        throw stuckCalls({ calls, waits, unanswered: working(), due: timers.next()?.due })
      }
      noteOutside({ who: nameOf(calls.at(-1)!) })
    },
    noteUnfinished() {
      const who = lookout.unfinished()
      if (who && !timers.mayBeAwaited() && !working().length) outside.wait ??= { who }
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
