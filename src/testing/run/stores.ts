import { snapshotOf } from '../../engine/lineage'
import { TideError } from '../../errors'
import { addMiddleware, seamOf, wrapImports } from '../../seam'
import type { CallView, Seam, StoreEvent } from '../../seam'
import type { Lookout } from '../outside/lookout'
import { ownedBy } from '../outside/work'
import type { Network } from '../server/network'
import { loop } from '../story/findings'
import type { Finding } from '../story/findings'
import { wordsFor } from '../story/storeWords'
import type { Story, Words } from '../story/story'
import { statesOf } from './coverage'
import type { Coverage } from './coverage'
import { machinesOf, watchMachines } from './machines'
import type { Timers } from './timers'

/** The stores of one run: the scenario's own, and any other that was given the clock. */
export interface Stores {
  /** Takes a store or its root actor. */
  add(tide: unknown): void
  /** Takes an error of a store, of which only a loop is a finding. */
  notice(error: unknown): void
  /** Throws if a machine has crashed, a loop was ended, or a timer is out of reach. */
  check(): void
  unfinished(): CallView[]
  /** The modules whose import is under way, but for those that wait for a request or the clock. */
  loading(): string[]
  stop(): void
}

const ignore = (): void => {}

function isOnClock({ clock }: Seam, timers: Timers): boolean {
  // By trying it, because a scenario may wrap the clock.
  const { started } = timers
  clock.clearTimeout(clock.setTimeout(ignore, 0))
  return timers.started > started
}

/** The action that this event shows to have a timer. */
function timedAction(event: StoreEvent): string | undefined {
  const isTimed =
    event.type === 'wait'
      ? event.why === 'debouncing' || event.why === 'backingOff'
      : event.type === 'attempt' &&
        event.call.actor &&
        snapshotOf(event.call.actor)?.context?.timeout
  return isTimed && 'call' in event ? event.call.name : undefined
}

function timedMachine(seam: Seam): string | undefined {
  const timed = machinesOf(seam).find(([, { root }]) =>
    [root, ...statesOf(root)].some(({ after }) => after.length),
  )
  return timed?.[0]
}

interface Parts {
  story: Story
  coverage: Coverage
  network: Network
  timers: Timers
  lookout: Lookout
}

export function createStores({ story, coverage, network, timers, lookout }: Parts): Stores {
  const seams: Seam[] = []
  const offClock: Seam[] = []
  const inRun = new Set<string>()
  let finding: Finding | undefined
  let timedOffClock: string | undefined

  const find = (found: Finding): void => void (finding ??= found)

  function notice(error: unknown): void {
    if (error instanceof TideError && error.code === 'loop') find(loop(error))
  }

  function add(tide: unknown): void {
    const seam = seamOf(tide, 'a scenario')
    if (seam.stopped) {
      const message = 'The store of a scenario is stopped. Make a new one inside the scenario.'
      throw new TideError('bad-option', message)
    }
    if (seams.includes(seam)) return
    const number = seams.push(seam)
    if (!ownedBy(undefined, () => isOnClock(seam, timers))) offClock.push(seam)
    addMiddleware(seam, lookout.middleware)
    wrapImports(seam, (fetch, module) => {
      const begun = network.sent + timers.started
      // The run waits for an import, so what that starts is no outside wait.
      const loaded = ownedBy(undefined, fetch)
      if (network.sent + timers.started > begun) inRun.add(module)
      return loaded
    })
    const tell = (words: Words): void =>
      story.add(() =>
        [words()].flat().map((line) => (seams[1] ? `store ${number}: ${line}` : line)),
      )

    // A lost request fails its call, and that must not end the test process.
    for (const { promise } of seam.calls.unfinished) promise.catch(ignore)
    seam.listen((event) => {
      if (event.type === 'call') event.call.promise.catch(ignore)
      if (event.type === 'end' && event.call.outcome!.status === 'error') {
        notice(event.call.outcome!.value)
      }
      if (offClock.includes(seam)) timedOffClock ??= timedAction(event)
      const words = wordsFor(event)
      if (words) tell(words)
    })
    watchMachines(seam, { coverage, tell, find })
  }

  return {
    add,
    notice,
    check() {
      const timed = timedOffClock ?? offClock.map(timedMachine).find(Boolean)
      if (timed) {
        const message = `"${timed}" has a timer that explore cannot fire. Pass the scenario's clock to createTide.`
        throw new TideError('bad-option', message)
      }
      if (finding) throw finding
    },
    unfinished: () => seams.flatMap(({ calls }) => [...calls.unfinished]),
    loading() {
      const names: string[] = []
      for (const { modules } of seams) {
        for (const { name, loader, failure } of modules.values())
          if (loader && !failure && !inRun.has(name)) names.push(name)
      }
      return names
    },
    stop() {
      for (const seam of seams) {
        for (const [name, machine] of machinesOf(seam)) coverage.add(name, machine)
        // The seam's `tide` is what `createTide` returned.
        ;(seam.tide as { stop(): void }).stop()
      }
    },
  }
}
