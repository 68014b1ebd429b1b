import { isCancelled } from '../../errors'
import type { Mask } from '../../inspect/mask'
import { pathText } from '../../inspect/wording'
import { clip, formatCount } from '../values/summary'
import type { Entry, Phase } from './recorder'

export type Tone = 'good' | 'bad' | 'busy' | 'waiting' | 'plain'

const kindText = (kind: Phase['kind']): string => (kind === 'backingOff' ? 'backing off' : kind)

export function phaseText({ kind, attempt }: Phase): string {
  return attempt ? `attempt ${attempt}` : kindText(kind)
}

/** How a call ended, with the reason if it was cancelled, or what it is doing. */
export function statusOf({ call, outcome, phases, writeCount }: Entry): {
  text: string
  tone: Tone
} {
  if (!call) return { text: counted(writeCount, 'write'), tone: 'plain' }
  if (outcome?.status === 'success') return { text: 'success', tone: 'good' }
  if (outcome?.status === 'error') return { text: 'error', tone: 'bad' }
  if (outcome && isCancelled(outcome.value)) {
    return { text: `cancelled: ${outcome.value.reason}`, tone: 'plain' }
  }
  const kind = phases.at(-1)?.kind ?? 'running'
  return { text: kindText(kind), tone: kind === 'running' ? 'busy' : 'waiting' }
}

/** What the timeline says beside an outcome. */
export function remarkOf({ heldBack, phases }: Entry): string {
  if (heldBack) return 'held back'
  const attempts = phases.findLast(({ attempt }) => attempt)?.attempt ?? 1
  return attempts > 1 ? `${attempts} attempts` : ''
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`
}

export function durationText(ms: number): string {
  if (ms < 1) return '<1 ms'
  if (ms < 999.5) return `${Math.round(ms)} ms`
  return ms < 120_000 ? `${+(ms / 1000).toFixed(1)} s` : `${+(ms / 60_000).toFixed(1)} min`
}

/** The name of a call or of a machine's event, or the kind and first path of bare writes. */
export function titleOf({ call, isStep, name, writes: [first] }: Entry, mask: Mask): string {
  if (call || isStep) return clip(name) || '(no name)'
  return first?.keys.length ? `${name} ${pathText(mask.keys(first.keys))}` : name
}
