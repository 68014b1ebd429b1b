import { check } from '../../checks'
import { HOUR } from '../options'
import type { Limits } from '../options'
import type { Chooser } from '../run/run'
import type { Exchange } from '../server/network'
import { Finding } from '../story/findings'

// A replay is the tokens of an order, so it needs none of the options that the search had.

/** The order of a failure that comes before anything has happened. */
const START = 'start'
const TOKEN = /^([std]|[mhax][1-9]\d*)$/
const HORIZON = /^horizon=(Infinity|\d[\d.e+-]*)$/

export function writeReplay(order: string[], { horizon }: Limits): string {
  return `${order.join(' ') || START}${horizon === HOUR ? '' : ` horizon=${horizon}`}`
}

export function readReplay(replay: unknown): { order: string[]; limits: Limits } {
  const words = typeof replay === 'string' ? replay.trim().split(/\s+/) : ['']
  const horizon = HORIZON.test(words.at(-1)!) ? +HORIZON.exec(words.pop()!)![1]! : HOUR
  const order = words.join() === START ? [] : words
  const isValid = horizon >= 0 && order.every((token) => TOKEN.test(token))
  check(isValid, 'The option replay', replay, 'the text that a failure of explore gave')
  const count = (letter: string): number => order.filter((token) => token[0] === letter).length
  return { order, limits: { failures: count('x'), depth: count('m'), horizon } }
}

/** Takes the order, and the ordinary one from where it ends. Throws a finding where it does not fit. */
export function replaying(order: string[]): Chooser {
  const left = [...order]
  const exchanges = new Map<string, Exchange>()
  return (menu) => {
    for (const { exchange } of menu) if (exchange) exchanges.set(`a${exchange.number}`, exchange)
    // A cure often aborts the request whose late answer was the fault.
    while (exchanges.get(left[0]!)?.isAborted) left.shift()
    const next = left.shift()
    const chosen = next ? menu.find(({ token }) => token === next) : menu[0]
    if (!next || chosen) return chosen
    const options = menu.map(({ token, summary }) => `${summary} (${token})`).join(', or ')
    const title = 'The replay does not fit the scenario beyond this point:'
    const detail = `It goes on with "${next}", but next could come: ${options || 'nothing'}.`
    throw new Finding('unrepeatable', title, detail)
  }
}
