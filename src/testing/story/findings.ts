import type { CallView } from '../../seam'
import type { OutsideWait } from '../outside/lookout'
import type { Exchange } from '../server/network'
import { requestText } from './requestWords'
import { nameOf } from './storeWords'
import { valueText } from './values'

/** What is wrong with a run. Thrown to end it. */
export class Finding {
  constructor(
    /** Two runs fail alike if these are equal. */
    readonly kind: 'always' | 'atRest' | 'step' | 'crash' | 'loop' | 'stuck' | 'unrepeatable',
    /** What stands above the story. */
    readonly title: string,
    /** What stands below it. */
    readonly detail: string,
    readonly cause: unknown = new Error(detail),
  ) {}
}

function quoted(error: unknown): string {
  const { name, message, expected, actual } = Object(error) as Record<string, unknown>
  let text = typeof message === 'string' ? message.trim() || `${name}` : valueText(error)
  // Vitest cuts the values in its message, and shows them whole only for the outermost error.
  if (typeof actual === 'object' && expected !== undefined && /…|Array\(|Object \(/.test(text)) {
    text += `\nexpected: ${valueText(expected)}\nactual:   ${valueText(actual)}`
  }
  return text.replace(/^(?=.)/gm, '    ')
}

const listed = (lines: string[]): string =>
  [...lines.slice(0, 5), ...(lines.length > 5 ? ['…'] : [])].map((line) => `    ${line}`).join('\n')

export function failedCheck(check: 'always' | 'atRest', error: unknown): Finding {
  const when = check === 'always' ? 'At this point' : 'Nothing more can happen, and'
  const title = `The check \`${check}\` fails when things happen in this order:`
  return new Finding(check, title, `${when} \`${check}\` fails:\n${quoted(error)}`, error)
}

export function failedStep(error: unknown): Finding {
  const title = 'The scenario throws when things happen in this order:'
  return new Finding('step', title, `The last of these throws:\n${quoted(error)}`, error)
}

export function crash(machine: string, error: unknown): Finding {
  const title = `The machine ${machine} crashes when things happen in this order:`
  const remedy = 'Mend what throws, or give the `invoke` that fails an `onError`.'
  return new Finding('crash', title, `It crashes with:\n${quoted(error)}\n${remedy}`, error)
}

export function loop(error: unknown): Finding {
  const title = 'The store runs into a loop when things happen in this order:'
  return new Finding('loop', title, `The store ends it with:\n${quoted(error)}`, error)
}

export function endlessRequests(count: number): Finding {
  const title = 'Requests never end when things happen in this order:'
  const detail = `Over ${count} requests were sent. End the cycle, or let a timer on \`clock\` stand between them.`
  return new Finding('stuck', title, detail)
}

export interface Stuck {
  calls: CallView[]
  /** What has been started outside, and has not ended. */
  waits: Required<OutsideWait>[]
  /** Requests whose server has not finished. */
  unanswered: Exchange[]
  /** When the next timer is due, which is beyond the horizon. */
  due: number | undefined
}

const started = ({ who, work }: Required<OutsideWait>): string =>
  `${who} starts ${work.what}${work.place ? `\n    ${work.place}` : '.'}`

export function stuckCalls({ calls, waits, unanswered, due }: Stuck): Finding {
  // A call that waits for one that it fired is not the cause.
  const causes = calls.filter((call) => !calls.some(({ parent }) => parent === call))
  const detail = [
    `Nothing more can happen, yet after a real second ${causes.length > 1 ? 'these have' : 'this has'} not ended:`,
    listed(causes.map(nameOf)),
    ...waits.slice(0, 3).map(started),
    ...unanswered.map((exchange) => `The fake server never finishes ${requestText(exchange)}.`),
    ...(due === undefined
      ? []
      : [`A timer is due after ${due} ms. To fire it, raise \`horizon\`.`]),
    'A call may wait only for what `explore` controls. Wrap what it awaits in `remote`, start',
    'its timers with `clock.setTimeout`, and pass `clock` to `createTide`.',
  ]
  const title = `${nameOf(causes[0]!)} waits for something outside \`remote\` and the clock:`
  return new Finding('stuck', title, detail.join('\n'))
}

export function stuckImport(module: string, seconds: number): Finding {
  const detail = `Its import is still pending after ${seconds} real seconds. A loader that needs \`remote\` or the clock must call it before its first \`await\`.`
  return new Finding('stuck', `The module "${module}" never loads:`, detail)
}

export function stuckScenario(part: string, seconds: number): Finding {
  const detail = `It is still pending after ${seconds} real seconds. No request is answered and no timer fires meanwhile, so it must not await a request or a call that makes one. Fire in a step, and read the fake server directly.`
  return new Finding('stuck', `${part} never ends:`, detail)
}

export function outsideWait({ who, work }: OutsideWait): string {
  const text = `${who} waits for something outside \`remote\` and the clock. Wrap that in \`remote\`, or start its timer with \`clock.setTimeout\`.`
  return work ? `${text}\n${started({ who: 'It', work })}` : text
}

/** No replay would take the same course, so this is not confirmed. */
export function endlessOutside(wait: OutsideWait): Finding {
  const title = `${wait.who} keeps waiting for something outside \`remote\` and the clock:`
  return new Finding('unrepeatable', title, outsideWait(wait))
}

/** `outsider` is a wait that was seen outside, which is then the likely cause. */
export function unrepeatable(
  what: string,
  outsider: OutsideWait | undefined,
  cause?: unknown,
): Finding {
  const remedy = outsider
    ? outsideWait(outsider)
    : 'Make the store, the fake server and all else that changes inside the scenario. Let nothing depend on `Math.random`, the date or a real timer.'
  const title = 'The scenario does not repeat itself. In one run, things happened in this order:'
  return new Finding('unrepeatable', title, `${what}\n${remedy}`, cause)
}
