import { runOnce } from '../run/run'
import type { Chooser, Run, Stage } from '../run/run'

const MAX_RUNS = 300

/** Keeps as close to `order` as the run allows, but makes the ordinary choice at `ordinaryAt`. */
function guidedBy(order: string[], ordinaryAt = -1): Chooser {
  const left = [...order]
  let at = 0
  return (menu) => {
    const next = left.find((token) => menu.some((happening) => happening.token === token))
    const chosen = (at++ !== ordinaryAt && menu.find(({ token }) => token === next)) || menu[0]
    const index = chosen ? left.indexOf(chosen.token) : -1
    if (index >= 0) left.splice(index, 1)
    return chosen
  }
}

function* simplerThan({ order }: Run): Generator<Chooser> {
  for (let at = 0; at < order.length; at++) {
    yield guidedBy(order.filter((_, index) => index !== at))
    yield guidedBy(order, at)
  }
}

/** The shortest order near this one that fails alike, and of those the most ordinary. */
export async function shrink(stage: Stage, failed: Run): Promise<Run> {
  let best = failed
  let candidates = simplerThan(best)
  for (let runs = 0; runs < MAX_RUNS; runs++) {
    const candidate = candidates.next()
    if (candidate.done) break
    const run = await runOnce(stage, candidate.value)
    // Each such run costs a real second.
    if (run.finding?.kind === 'stuck') break
    const gain = best.order.length - run.order.length || best.departures - run.departures
    if (run.finding?.kind === failed.finding!.kind && gain > 0)
      candidates = simplerThan((best = run))
  }
  return best
}
