import type { Happening } from '../run/happenings'
import { runOnce } from '../run/run'
import type { Chooser, Run, Stage } from '../run/run'
import { unrepeatable } from '../story/findings'

/** What could happen at one point of a run. Runs share these, so that each costs little to keep. */
interface Menu {
  text: string
  size: number
}

/** A run as the search keeps it: each menu, and the index chosen from it. */
interface Trail {
  menus: Menu[]
  choices: number[]
  /** From here on it took the ordinary choice. */
  from: number
}

/** An order that follows a trail up to `at`, takes `choice` there, and is ordinary from then on. */
interface Branch {
  trail: Trail
  at: number
  choice: number
}

export interface Search {
  runs: number
  isComplete: boolean
  failed?: Run
}

/**
 * Every order is the branch of exactly one trail, that of the order with its last departure left out.
 * So none is run twice, and a queue of trails yields them by their number of departures.
 */
function* branchesOf(queue: (Trail | undefined)[]): Generator<Branch> {
  for (let index = 0; index < queue.length; index++) {
    const trail = queue[index]!
    queue[index] = undefined
    for (let at = trail.from; at < trail.menus.length; at++) {
      for (let choice = 1; choice < trail.menus[at]!.size; choice++) yield { trail, at, choice }
    }
  }
}

const countBranches = ({ menus, from }: Trail): number =>
  menus.slice(from).reduce((sum, { size }) => sum + Math.max(size - 1, 0), 0)

const menuText = (menu: Happening[]): string =>
  menu.map(({ summary }) => summary).join(', or ') || 'nothing'

/** Takes the branch, and notes the way in `taken`. Throws if the way there is not as it was. */
function following(stage: Stage, branch: Branch | undefined, taken: Trail): Chooser {
  return (menu) => {
    const at = taken.choices.length
    const text = menuText(menu)
    const known = branch && at <= branch.at ? branch.trail.menus[at] : undefined
    if (known && known.text !== text) {
      const what = `Next could come: ${text}.\nIn an earlier run it was: ${known.text}.`
      throw unrepeatable(what, stage.outside.wait)
    }
    const choice = !known ? 0 : at < branch!.at ? branch!.trail.choices[at]! : branch!.choice
    taken.menus.push(known ?? { text, size: menu.length })
    taken.choices.push(choice)
    return menu[choice]
  }
}

/** A random order, which is the same for the same seed. Some keep close to the ordinary one. */
function sampling(seed: number): Chooser {
  let state = Math.imul(seed, 0x9e3779b1)
  function random(): number {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0
    return state / 2 ** 32
  }
  const boldness = [0.15, 0.3, 0.6, 1][seed % 4]!
  return (menu) => menu[random() < boldness ? Math.floor(random() * menu.length) : 0]
}

/** Runs orders until one fails, none is left, or the budget is spent. */
export async function search(stage: Stage, budget: number): Promise<Search> {
  const queue: Trail[] = []
  const branches = branchesOf(queue)
  const menus = new Map<string, Menu>()
  const shared = (menu: Menu): Menu => menus.get(menu.text) ?? (menus.set(menu.text, menu), menu)
  /** How many orders are known to exist. */
  let known = 1
  let runs = 0
  let isCutShort = false

  while (runs < Math.min(known, budget)) {
    const isSample = known > budget && runs >= budget / 2
    const branch: Branch | undefined = runs && !isSample ? branches.next().value : undefined
    const trail: Trail = { menus: [], choices: [], from: branch ? branch.at + 1 : 0 }
    const run = await runOnce(stage, isSample ? sampling(runs) : following(stage, branch, trail))
    runs++
    if (run.finding) return { runs, isComplete: false, failed: run }
    if (run.isCutShort) isCutShort = true
    const more = countBranches(trail)
    // Once the queue outlasts the budget, it need not grow.
    if (more && known <= budget) {
      queue.push({ ...trail, menus: trail.menus.map(shared), choices: trail.choices.slice() })
      known += more
    }
  }
  return { runs, isComplete: known <= budget && !isCutShort && !stage.outside.wait }
}
