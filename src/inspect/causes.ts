import type { AnyActorRef, InspectionEvent } from 'xstate'
import { lineage } from '../engine/lineage'
import { isMachine } from '../engine/logic'
import { followSteps } from '../engine/steps'
import type { Sent } from '../engine/steps'
import { fireOf, roleOf, serviceKind } from '../seam'
import type { AttemptView, CallView, Seam } from '../seam'
import type { Write } from '../state/state'
import { clip } from './preview'
import { nameOf } from './roles'

/** One of the app's machines taking one event. */
export interface Step extends Sent {
  /** The fire that sent the event, or that started the service whose outcome it is. */
  fire: CallView | undefined
  /** The round of subscribers that it began in. A later round is their answer to its writes. */
  round?: number
}

/** Who made a write: a call's handler, or a machine's action. Neither, for a bare write. */
export interface Cause {
  /** For a machine's action, the fire of its step while that is unfinished. */
  call?: CallView
  step?: Step
}

/** A machine's action writes with `tide.set`, which names no author. This finds one for it. */
export interface Causes {
  hear(inspected: InspectionEvent): void
  /** The step that the running code is part of. */
  step(): Step | undefined
  /** To be asked as the write is announced. */
  of(write: Write<AttemptView>): Cause
}

export const isEnd = (type: string): boolean => /^xstate\.(done|error)\.actor\./.test(type)

export function createCauses(seam: Seam, onEnd: (step: Step) => void = () => {}): Causes {
  const { notifier } = seam.state
  /** The fire that started each service. */
  const starters = new WeakMap<AnyActorRef, CallView | undefined>()
  const steps = followSteps<Step>({
    describe(sent) {
      const { from, to, event } = sent
      const { logic } = lineage(to)[0]!
      if (event.type === 'xstate.init' && serviceKind(logic) === 'handler')
        starters.set(to, current()?.fire)
      if (!isMachine(logic) || roleOf(to) !== 'machine') return undefined
      const isOutcome = from && isEnd(event.type) && roleOf(from) === 'call'
      return { ...sent, fire: fireOf(event) ?? (isOutcome ? starters.get(from) : current()?.fire) }
    },
    begin: (step) => void (step.round = notifier.round),
    end: onEnd,
  })

  function current(): Step | undefined {
    const step = steps.current()
    return step?.round === notifier.round ? step : undefined
  }

  return {
    hear: steps.hear,
    step: current,
    of({ author }) {
      if (author) return { call: author.call }
      const step = current()
      return { call: step?.fire?.outcome ? undefined : step?.fire, step }
    },
  }
}

/** As `createCauses`, for a tool that is no XState inspector itself. */
export function watchCauses(
  seam: Seam,
  onEnd?: (step: Step) => void,
): Pick<Causes, 'of'> & { stop(): void } {
  const { hear, of } = createCauses(seam, onEnd)
  return { of, stop: seam.root.system.inspect(hear).unsubscribe }
}

/** `cart.changed` or, for an event of XState's own, `cart (start)`, `cart (after 500)`, `cart (quote done)`. */
export function stepName({ from, to, event: { type } }: Step): string {
  const name = nameOf(to)
  if (type === 'xstate.init') return `${name} (start)`
  const [, delay] = /^xstate\.after\.([^.]+)/.exec(type) ?? []
  if (delay) return `${name} (after ${delay})`
  if (!from || !isEnd(type)) return clip(`${name}.${type}`, 200)
  const child = nameOf(from).replace(`${name}.`, '')
  return `${name} (${child} ${type.startsWith('xstate.done.') ? 'done' : 'failed'})`
}
