import type { AnyActor } from 'xstate'
import { show, TideError } from '../../errors'
import type { Seam, StoreEvent } from '../../seam'
import type { Encoded } from '../encoding/encoder'
import { failure, messageOf } from '../encoding/walk'
import { orNothing } from './asking'
import type { Observer } from './observer'
import { withMarkers } from './references'
import { dispensable } from './snapshot'

/** Saves and resumes one module. */
export interface Keeper {
  hear(event: StoreEvent): void
  /** Starts it anew from what is saved: now or, if the module is lazy, once it is there. */
  resume(): void
  /** It is about to be restarted, so its saved snapshot must not resume, also if it is not there yet. */
  restart(key?: string): void
  /** The entry has gone with its item, so what runs of it ends. That is no move. */
  drop(entry: string): void
  stop(): void
}

/** What the keepers of one module have learnt. It passes on to a call of `persist` that takes over. */
export interface Memory {
  /** The user has worked with the flow, or it has resumed: what is saved is older. */
  isCurrent?: boolean
  isChecked?: boolean
  /** The keys that were dismissed before the instances could resume. */
  dismissed: Set<string>
  /** Those that were restarted. `undefined` stands for all. */
  restarted: Set<string | undefined>
}

/** Gives an entry's text, `undefined` to remove it, or null to leave it. */
export type Writer = () => string | undefined | null

export interface KeeperHost {
  seam: Seam
  observer: Observer
  /** The module's name. */
  name: string
  memory: Memory
  encode(value: unknown, isStrict?: boolean): Encoded
  decode(text: string): unknown
  /** The saved entries by name. */
  saved(): ReadonlyMap<string, string>
  /** Makes a save of the entry due or, without a writer, no longer due. */
  change(entry: string, write?: Writer): void
  complain(what: string, cause?: unknown): void
}

/** Messages may name keys, of which there is no end. */
const MAX_REMEMBERED = 1000
/** Of the values that one snapshot is saved without. */
const MAX_NAMED = 5

/** Reports each problem of a flow once. */
export function createComplain(seam: Seam, name: string): KeeperHost['complain'] {
  const reported = new Set<string>()
  return (what, cause) => {
    const message = `The flow ${show(name)} ${what}${cause ? `: ${messageOf(cause)}` : ''}`
    if (reported.has(message)) return
    if (reported.size > MAX_REMEMBERED) reported.clear()
    reported.add(message)
    seam.report(new TideError('bad-data', message, { cause }))
  }
}

/** Leaves out what cannot be saved, and reports it. Throws if that is in the `input`, or is a cycle. */
export function toText(value: object, flow: AnyActor, { encode, complain }: KeeperHost): string {
  const whole = (part: unknown): string => encode(withMarkers(part, flow), true).text
  try {
    return whole(value)
  } catch (error) {
    if ('input' in value) whole({ input: value.input })
    const isUnfit = (part: object): boolean =>
      dispensable.has(part) && !orNothing(() => whole(part))
    const { text, losses } = encode(withMarkers(value, flow, isUnfit))
    const others = losses.slice(0, MAX_NAMED).map(({ keys, cause }) => failure('save', keys, cause))
    for (const one of [error, ...others]) complain('is saved without a value', one)
    return text
  }
}

export const UNFIT = 'starts anew, because its saved snapshot does not fit'
