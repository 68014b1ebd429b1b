import type { Limits } from '../options'
import type { Scenario } from '../scenario'
import type { Exchange, Network } from '../server/network'
import { requestText } from '../story/requestWords'
import { holdsCall } from './timers'
import type { Timer, Timers } from './timers'

/** One thing that can happen next. */
export interface Happening {
  /**
   * Its name in a replay: `s` for the next step, `m2` for the second move, `t` for the timer, `d` for
   * dropping the aborted requests, and for request 1 `h1` (handled), `a1` (answered), `x1` (lost).
   */
  token: string
  /** What it is, in words that are the same in each run. */
  summary: string
  /** Its line in the story. */
  words(): string
  exchange?: Exchange
  run(): unknown
}

/** What a run has to choose from. */
export interface World {
  scenario: Scenario
  network: Network
  timers: Timers
  limits: Limits
  /** How many steps or moves the user has made. */
  acted: number
}

function ofUser(world: World): Happening[] {
  const { steps = [], moves } = world.scenario
  function happening(token: string, act: () => unknown, title: string, name = ''): Happening {
    const summary = name ? `${title} (${name})` : title
    const run = (): unknown => (world.acted++, act())
    return { token, summary, words: () => summary, run }
  }
  if (!moves) {
    const step = steps[world.acted]
    const title = `Step ${world.acted + 1} of ${steps.length}`
    return step ? [happening('s', step, title, step.name)] : []
  }
  if (world.acted >= world.limits.depth) return []
  return Object.entries(moves).map(([key, move], index) => {
    const name = (Array.isArray(moves) ? move.name : key) || `moves[${index}]`
    return happening(`m${index + 1}`, move, `Move ${world.acted + 1}`, name)
  })
}

function progress(network: Network, exchange: Exchange): Happening {
  const { number, name, phase, isAborted } = exchange
  if (phase === 'sent') {
    return {
      token: `h${number}`,
      summary: `the server handles ${name}`,
      words: () =>
        `The server ${isAborted ? 'still handles the aborted' : 'handles'} ${requestText(exchange)}`,
      exchange,
      run: () => network.handle(exchange),
    }
  }
  return {
    token: `a${number}`,
    summary: `the answer to ${name} arrives`,
    words: () => `The answer arrives for ${requestText(exchange)}`,
    exchange,
    run: () => network.answer(exchange),
  }
}

function loss(network: Network, exchange: Exchange): Happening {
  const { number, name, phase } = exchange
  const when = phase === 'sent' ? 'before the server gets' : 'after the server has handled'
  return {
    token: `x${number}`,
    summary: `${name} is lost`,
    words: () => `The connection is lost ${when} ${requestText(exchange)}`,
    exchange,
    run: () => network.lose(exchange),
  }
}

function dropping({ open }: Network, dropped: Exchange[]): Happening {
  return {
    token: 'd',
    summary: 'the aborted requests never reach the server',
    words: () => `The server never gets the aborted ${dropped.map(requestText).join(' and ')}`,
    run: () => dropped.forEach((exchange) => open.delete(exchange)),
  }
}

const TIMERS = {
  debounce: 'the debounce of % ends',
  timeout: '% times out',
  retry: '% tries again',
  stale: 'the answer of % goes stale',
  poll: '% polls',
  forget: '% is forgotten',
}

function ofTimer(timers: Timers, timer: Timer): Happening {
  const { note, delay } = timer
  const said = (name = ''): string =>
    note ? TIMERS[note.kind].split('%').join(name) : 'a timer fires'
  const key = note?.key === undefined ? '' : ` (key ${note.key})`
  return {
    token: 't',
    summary: said(note?.name),
    words: () => `After ${Math.round(delay).toLocaleString('en')} ms, ${said(note?.name + key)}`,
    run: () => timers.fire(timer),
  }
}

/**
 * All that can happen next. The first is the ordinary one: requests are served and answered in turn,
 * and the user waits for them. A request that was passed over waits for the user in its turn, so
 * that one slow answer is one departure from the ordinary order.
 */
export function menuOf(world: World): Happening[] {
  const { network, timers, limits } = world
  const open = [...network.open].filter(({ phase }) => phase !== 'working')
  const live = open.filter(({ isAborted }) => !isAborted)
  const next = timers.next()
  const timer = next && next.due <= limits.horizon ? [ofTimer(timers, next)] : []
  const isAwaited = next && holdsCall(next)
  const advance = (isSlow: boolean): Happening[] =>
    open.filter((one) => one.isSlow === isSlow).map((one) => progress(network, one))

  const menu = [
    ...advance(false),
    ...(isAwaited ? timer : []),
    ...ofUser(world),
    ...advance(true),
    ...(isAwaited ? [] : timer),
    ...(network.lost < limits.failures ? live.map((one) => loss(network, one)) : []),
  ]
  // That a request never arrives is the same whenever it is decided, so it is decided last.
  const isLast = open.length && !live.length && menu.length === open.length
  return isLast ? [...menu, dropping(network, open)] : menu
}

/** Makes one of the menu happen. */
export function happen(menu: Happening[], chosen: Happening): unknown {
  const { exchange } = menu[0]!
  if (exchange && exchange !== chosen.exchange) exchange.isSlow = true
  return chosen.run()
}
