import type { AnyActor } from 'xstate'
import { show, TideError } from '../../errors'
import type { Seam, StoreEvent } from '../../seam'
import { messageOf } from '../encoding/walk'
import { orNothing } from './asking'
import type { Observer } from './observer'
import { withMarkers } from './references'
import { dispensable } from './snapshot'

/** Saves and resumes one module. */
export interface Keeper {
  hear(event: StoreEvent): void
  /** Starts it anew from what is saved: now or, if the module is lazy, once it is there. */
  resume(): void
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
}

/** Gives an entry's text, `undefined` to remove it, or null to leave it. */
export type Writer = () => string | undefined | null

export interface KeeperHost {
  seam: Seam
  observer: Observer
  /** The module's name. */
  name: string
  memory: Memory
  encode(value: unknown): string
  decode(text: string): unknown
  /** The saved entries by name. */
  saved(): ReadonlyMap<string, string>
  /** Makes a save of the entry due or, without a writer, no longer due. */
  change(entry: string, write?: Writer): void
  complain(what: string, cause?: unknown): void
}

/** Messages may name keys, of which there is no end. */
const MAX_REMEMBERED = 1000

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

/** Throws if the value holds what cannot be saved, in a part that the flow cannot do without. */
export function toText(value: unknown, flow: AnyActor, { encode, complain }: KeeperHost): string {
  const isUnfit = (part: object): boolean =>
    dispensable.has(part) && !orNothing(() => encode(withMarkers(part, flow)))
  try {
    return encode(withMarkers(value, flow))
  } catch (error) {
    const text = encode(withMarkers(value, flow, isUnfit))
    complain("is saved without a child's value or a delayed event", error)
    return text
  }
}

export const UNFIT = 'starts anew, because its saved snapshot does not fit'
