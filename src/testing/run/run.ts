import { isThenable } from '../../checks'
import type { Limits } from '../options'
import { createLookout } from '../outside/lookout'
import { checkScenario } from '../scenario'
import type { CreateScenario, ScenarioTools } from '../scenario'
import { createFetches } from '../server/fetch'
import type { Verdicts } from '../server/fetch'
import { createNetwork } from '../server/network'
import { remote } from '../server/remote'
import { endlessRequests, failedCheck, failedStep, Finding, outsideWait } from '../story/findings'
import { tellRequests } from '../story/requestWords'
import { createStory } from '../story/story'
import type { Story } from '../story/story'
import type { Coverage } from './coverage'
import { happen, menuOf } from './happenings'
import type { Happening, World } from './happenings'
import { createStores } from './stores'
import { createTimers, holdsCall } from './timers'
import { createWaits } from './waits'
import type { Outside } from './waits'

/** What the runs of one `explore` share. */
export interface Stage {
  create: CreateScenario
  limits: Limits
  coverage: Coverage
  outside: Outside
  verdicts: Verdicts
}

/** Picks what happens next. It is shown the empty menu at the end too, and may throw a finding. */
export type Chooser = (menu: Happening[]) => Happening | undefined

export interface Run {
  /** The token of each happening. */
  order: string[]
  /** How many of them were not the ordinary one. */
  departures: number
  story: Story
  /** It did not come to rest, so there are orders that it leaves untried. */
  isCutShort?: boolean
  finding?: Finding
}

const MAX_TIMERS = 100
const MAX_REQUESTS = 1000

/** At once, because sitting out waits may keep the search from ending in the test's time. */
function warn(outside: Outside): void {
  if (!outside.wait || outside.isWarnedOf) return
  outside.isWarnedOf = true
  console.warn(`explore cannot try every order. ${outsideWait(outside.wait)}`)
}

/** Runs the scenario in one order, on a new store. `isTold` spends more on its story. */
export async function runOnce(stage: Stage, choose: Chooser, isTold = false): Promise<Run> {
  const story = createStory()
  const timers = createTimers()
  const network = createNetwork(tellRequests(story, isTold))
  const fetches = createFetches(stage.verdicts)
  const lookout = createLookout()
  const stores = createStores({ story, coverage: stage.coverage, network, timers, lookout })
  const waits = createWaits(stage.outside, { network, timers, stores, lookout })
  const run: Run = { order: [], departures: 0, story }

  async function check({ scenario }: World, name: 'always' | 'atRest'): Promise<void> {
    if (fetches.isInDoubt()) return
    try {
      let result = scenario[name]?.()
      if (isThenable(result)) result = await waits.forScenario(`The check \`${name}\``, result)
      if (result === false) throw new Error('It returned false.')
    } catch (error) {
      throw error instanceof Finding ? error : failedCheck(name, error)
    }
  }

  function take(menu: Happening[], chosen: Happening): void {
    run.order.push(chosen.token)
    if (chosen !== menu[0]) run.departures++
    story.begin(chosen.words)
    try {
      const { exchange, token, summary } = chosen
      const act = (): unknown => happen(menu, chosen)
      const result = exchange
        ? lookout.awaited(() => `The fake server's ${exchange.name}`, act)
        : lookout.app(() => (token === 't' ? `What follows when ${summary}` : summary), act)
      if (isThenable(result)) result.then(undefined, stores.notice)
    } catch (error) {
      stores.notice(error)
      stores.check()
      throw failedStep(error)
    }
  }

  /** Resolves to whether the run has come to rest. */
  async function play(world: World): Promise<boolean> {
    for (;;) {
      await waits.forQuiet()
      fetches.check()
      stores.check()
      if (network.sent > MAX_REQUESTS) throw endlessRequests(MAX_REQUESTS)
      await check(world, 'always')
      const menu = menuOf(world)
      if (!menu.length && stores.unfinished().length) {
        const beyondHorizon = timers.next()
        if (beyondHorizon && holdsCall(beyondHorizon)) return false
        await waits.forOutside()
        continue
      }
      const chosen = choose(menu)
      if (!chosen) return true
      if (chosen.token === 't' && timers.fired === MAX_TIMERS) return false
      take(menu, chosen)
    }
  }

  try {
    const clock = Object.assign(timers.clock, { onStore: stores.add, onReport: stores.notice })
    const tools: ScenarioTools = { clock, remote: (server) => remote(network, fetches, server) }
    const made = lookout.awaited(
      () => 'The scenario',
      () => stage.create(tools),
    )
    const scenario = isThenable(made) ? await waits.forScenario('The scenario', made) : made
    checkScenario(scenario)
    stores.add(scenario.tide)
    const world = { scenario, network, timers, limits: stage.limits, acted: 0 }
    if (await play(world)) {
      waits.noteUnfinished()
      await check(world, 'atRest')
    } else run.isCutShort = true
  } catch (error) {
    if (!(error instanceof Finding)) throw error
    run.finding = error
  } finally {
    story.end()
    stores.stop()
  }
  fetches.conclude()
  if (!run.finding) warn(stage.outside)
  return run
}
