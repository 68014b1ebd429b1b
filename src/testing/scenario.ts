import { check, checkFunction, checkOptions, isObject } from '../checks'
import type { Clock } from '../engine/clock'
import { TideError } from '../errors'
import type { AnyTide } from '../seam'
import type { Remote } from './server/remote'

/** What a scenario is given. Both belong to one run. */
export interface ScenarioTools {
  /** For `createTide`. `explore` decides when its timers fire. */
  clock: Clock
  /**
   * Makes each method of a fake server, or a function, a request. `explore` decides when the server
   * acts, when the answer arrives, and whether either is lost.
   */
  remote: <Server extends object>(server: Server) => Remote<Server>
}

type Act = () => unknown

/** What a scenario returns: a new store, what the user does, and what must hold. */
export interface Scenario {
  tide: AnyTide
  /** Happen in this order, each at any moment. What they return is not awaited. */
  steps?: readonly Act[]
  /** In place of `steps`: happen in any order and repeatedly, `depth` in all. */
  moves?: readonly Act[] | Readonly<Record<string, Act>>
  /** Checked at the start and after everything that happens. It fails by throwing or returning `false`. */
  always?: () => unknown
  /** Checked, in the same way, when nothing more can happen. */
  atRest?: () => unknown
}

export type CreateScenario = (tools: ScenarioTools) => Scenario | PromiseLike<Scenario>

export function checkScenario(scenario: Scenario): void {
  check(isObject(scenario), 'What a scenario returns', scenario, '{ tide, steps, always, atRest }')
  checkOptions('A scenario', scenario, ['tide', 'steps', 'moves', 'always', 'atRest'])
  const { steps, moves, always, atRest } = scenario
  if (steps !== undefined && moves !== undefined) {
    throw new TideError('bad-option', 'A scenario has either steps or moves. Remove one of them.')
  }
  if (steps !== undefined) check(Array.isArray(steps), 'steps', steps, 'an array of functions')
  if (moves !== undefined) {
    const hasSome = typeof moves === 'object' && moves && Object.keys(moves).length
    check(hasSome, 'moves', moves, 'an array or object of at least one function')
  }
  for (const act of Object.values(steps ?? moves ?? [])) {
    const place = `Each of the ${steps ? 'steps' : 'moves'}`
    check(typeof act === 'function', place, act, 'a function, such as () => tide.fire(…)')
  }
  checkFunction('always', always)
  checkFunction('atRest', atRest)
}
