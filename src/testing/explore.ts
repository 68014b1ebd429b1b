import { check } from '../checks'
import { TideError } from '../errors'
import { readOptions } from './options'
import type { ExploreOptions } from './options'
import { openRealTime } from './outside/realTime'
import { trackWork } from './outside/work'
import { createCoverage } from './run/coverage'
import { runOnce } from './run/run'
import type { Run, Stage } from './run/run'
import type { Scenario, ScenarioTools } from './scenario'
import { search } from './search/orders'
import { readReplay, replaying, writeReplay } from './search/replay'
import { shrink } from './search/shrink'
import { Mistrial } from './server/fetch'
import { outsideWait, unrepeatable } from './story/findings'

/** What `explore` resolves to when no order fails. */
export interface ExploreResult {
  /** How many times the scenario ran. */
  runs: number
  /** Whether every order was run to its end. */
  isComplete: boolean
  /** The states of loaded machines that no run entered, as `'module.state.substate'`. */
  unreached: string[]
}

/** What `explore` rejects with when an order fails. Its message tells that order's story. */
export interface ExploreFailure extends Error {
  /** For the option `replay`. */
  replay: string
  /** What the check threw, or the machine crashed with. */
  cause: unknown
}

function storyOf({ story, finding }: Run): string {
  const lines = story.lines().join('\n') || '    (Nothing has happened yet.)'
  return `${finding!.title}\n\n${lines}\n\n${finding!.detail}`
}

function failure({ limits, outside }: Stage, run: Run): ExploreFailure {
  const { kind, cause } = run.finding!
  const replay = writeReplay(run.order, limits)
  const hint = `\n\nTo run only this order, give explore the option\n    replay: '${replay}'`
  const isCheck = kind === 'always' || kind === 'atRest'
  const aside = isCheck && outside.wait ? `\n\n${outsideWait(outside.wait)}` : ''
  const message = storyOf(run) + aside + (kind === 'unrepeatable' ? '' : hint)
  return Object.assign(new Error(message, { cause }), { replay, cause })
}

/** Runs a failed order again. Resolves to the run to tell: that one, if it fails alike. */
async function confirm(stage: Stage, failed: Run): Promise<Run> {
  const { kind, detail, cause } = failed.finding!
  if (kind === 'unrepeatable') return failed
  const again = await runOnce(stage, replaying(failed.order), true)
  if (again.finding?.kind === kind && again.order.length === failed.order.length) return again
  const what = `${detail}\n\nThe same order did not fail in that way when it was run again.`
  return { ...failed, finding: unrepeatable(what, stage.outside.wait, cause) }
}

async function exploreAll(stage: Stage, budget: number): Promise<Omit<ExploreResult, 'unreached'>> {
  const { failed, runs, isComplete } = await search(stage, budget)
  if (!failed) return { runs, isComplete }
  let told = await confirm(stage, failed)
  const { kind } = told.finding!
  if (kind === 'stuck' || kind === 'unrepeatable') throw failure(stage, told)

  // What one run leaves behind for the next can make a check fail in any order from then on.
  const ordinary = runs > 1 ? await runOnce(stage, replaying([])) : undefined
  if (ordinary?.finding) {
    const { detail, cause } = ordinary.finding
    const what = `${detail}\n\nThe same order passed when it was run first.`
    throw failure(stage, { ...ordinary, finding: unrepeatable(what, stage.outside.wait, cause) })
  }
  const shortest = await shrink(stage, told)
  if (shortest !== told) told = await confirm(stage, shortest)
  throw failure(stage, told)
}

async function replayOne(stage: Stage, order: string[]): Promise<Omit<ExploreResult, 'unreached'>> {
  const run = await runOnce(stage, replaying(order), true)
  if (!run.finding) return { runs: 1, isComplete: false }
  if (run.finding.kind !== 'unrepeatable') throw failure(stage, run)
  const remedy = 'If the app has changed since, remove the option replay to try every order.'
  throw new TideError('bad-option', `${storyOf(run)}\n${remedy}`)
}

/** Each mistrial settles one of the scenario's functions for good, so there are few. */
async function untilTried<Result>(stage: Stage, attempt: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await attempt()
    } catch (error) {
      if (!(error instanceof Mistrial)) throw error
      stage.coverage = createCoverage()
    }
  }
}

/**
 * Runs a scenario in every order in which the user's steps, the server's work, its answers, failures
 * and timers can happen. Rejects with the story of a shortest order that goes wrong.
 *
 * @example
 * await explore(({ clock, remote }) => {
 *   const server = fakeServer()
 *   const tide = createAppTide({ clock, api: remote(server) })
 *   return {
 *     tide,
 *     steps: [() => tide.fire('post.like'), () => tide.fire('post.load')],
 *     atRest: () => expect(tide.get('likes')).toBe(server.likes),
 *   }
 * }, { failures: 1 })
 */
export async function explore(
  scenario: (tools: ScenarioTools) => Scenario | PromiseLike<Scenario>,
  options: ExploreOptions = {},
): Promise<ExploreResult> {
  check(typeof scenario === 'function', 'The scenario of explore', scenario, 'a function')
  const { runs, replay, ...limits } = readOptions(options)
  const replayed = replay === undefined ? undefined : readReplay(replay)
  const stage: Stage = {
    create: scenario,
    limits: replayed?.limits ?? limits,
    coverage: createCoverage(),
    outside: { time: openRealTime(), holding: new Set(), lasting: new Set() },
    verdicts: new Map(),
  }
  const stopTracking = trackWork()
  try {
    const result = await untilTried(stage, () =>
      replayed ? replayOne(stage, replayed.order) : exploreAll(stage, runs),
    )
    return { ...result, unreached: stage.coverage.unreached() }
  } catch (error) {
    // So that a runner points at the test, and not in here. Only V8 has this.
    const { captureStackTrace } = Error as { captureStackTrace?(error: Error, at: unknown): void }
    if (error instanceof Error && 'replay' in error) captureStackTrace?.(error, explore)
    throw error
  } finally {
    stopTracking()
    stage.outside.time.close()
  }
}
