import type { AnyMachineSnapshot, StateValue } from 'xstate'
import { isCancelled } from '../../errors'
import { instanceOfCall } from '../../seam'
import type { CallView, StoreEvent } from '../../seam'
import { diff } from '../../state/diff'
import type { Keys } from '../../state/path'
import type { Words } from './story'
import { callText, clip, errorText, isName, valueText } from './values'

// How the story puts what a store does into words.

const MAX_CHANGES = 6
/** Ends the name of the call that `tide.spawn` makes. */
const SPAWN = '.(spawn)'

export function nameOf(call: CallView): string {
  const instance = instanceOfCall(call)
  // A service's input is mostly what its request shows.
  const text = call.isService ? call.name : callText(call.name, [call.data])
  return instance ? `${text} of ${valueText(instance.key)}` : text
}

function pathText(keys: Keys): string {
  const parts = keys.map((key) => (isName(key) ? `.${key}` : `[${JSON.stringify(key)}]`))
  return clip(parts.join('').replace(/^\./, '')) || 'the state'
}

/** `likes: 0 → 1` for each difference, after `lead`. */
function changes(lead: string, before: unknown, after: unknown): string[] {
  // A short list reads better whole than index by index.
  const isWhole = (...[from, to]: unknown[]): boolean =>
    [from, to].every((list) => /^\[[^…]{0,60}\]$/.test(valueText(list)))
  const found = diff(before, after, { limit: 100, isWhole }).flatMap((change) => {
    const from = change.op === 'add' ? 'nothing' : valueText(change.before)
    const to = change.op === 'remove' ? 'nothing' : valueText(change.after)
    return from === to && !from.includes('…') ? [] : `${pathText(change.keys)}: ${from} → ${to}`
  })
  if (found.length > MAX_CHANGES) found.splice(MAX_CHANGES, Infinity, 'more')
  return found.map((change, index) => `${index ? '  and' : lead} ${change}`)
}

const WAITS = {
  debouncing: 'waits for its debounce',
  queued: 'waits in its queue',
  joined: 'joins the call that is running',
  backingOff: 'fails, and will try again',
}

/** What the story says of an event, if anything. */
export function wordsFor(event: StoreEvent): Words | undefined {
  switch (event.type) {
    case 'call': {
      const { call } = event
      const { parent } = call
      if (call.name.endsWith(SPAWN)) {
        return () => `spawns ${call.name.slice(0, -SPAWN.length)} with ${valueText(call.data)}`
      }
      if (call.isService) return () => `the service ${nameOf(call)} starts`
      return () => `${parent ? `${nameOf(parent)} fires ` : 'fires '}${nameOf(call)}`
    }
    case 'wait':
      return () => `${nameOf(event.call)} ${WAITS[event.why]}`
    case 'end': {
      const { status, value } = event.call.outcome!
      if (status === 'success') return undefined
      const reason = isCancelled(value) && value.reason
      return () =>
        `${nameOf(event.call)} ${reason ? `is cancelled (${reason})` : `fails with ${errorText(value)}`}`
    }
    case 'write': {
      const { kind, author, before, after } = event
      const isOwn = kind === 'set' || kind === 'remove'
      const by = (): string =>
        !isOwn ? `the ${kind}` : author ? nameOf(author.call) : `tide.${kind}`
      return () => changes(`${by()} changes`, before, after)
    }
    case 'reset':
      return () => 'the store is reset'
    case 'heldBack':
      return () =>
        `${nameOf(event.call)} leaves ${pathText(event.path)}, which was changed meanwhile`
  }
}

/** The innermost active states, such as `paying.charging`. */
export function leavesOf(value: StateValue | undefined): string[] {
  if (typeof value === 'string') return [value]
  return Object.entries(value ?? {}).flatMap(([state, inner]) => {
    const leaves = leavesOf(inner)
    return leaves.length ? leaves.map((leaf) => `${state}.${leaf}`) : state
  })
}

export function transitionWords(
  name: string,
  before: AnyMachineSnapshot | undefined,
  after: AnyMachineSnapshot,
): string[] {
  const [from, to] = [leavesOf(before?.value), leavesOf(after.value)]
  const only = (these: string[], those: string[]): string =>
    these.filter((leaf) => !those.includes(leaf)).join(' and ')
  const entered = only(to, from)
  if (!before) return entered ? [`${name} starts in ${entered}`] : []
  return [
    ...(entered ? [`${name} goes from ${only(from, to)} to ${entered}`] : []),
    ...changes(`${name} assigns`, before.context, after.context),
  ]
}
