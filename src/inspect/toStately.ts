import type { AnyActorRef, InspectionEvent, Observer } from 'xstate'
import { check, checkCount, checkOptions } from '../checks'
import { lineage, snapshotOf } from '../engine/lineage'
import { seamOf } from '../seam'
import { callListener } from '../state/listeners'
import { createMask } from './mask'
import type { HideOptions } from './mask'
import { createRelay } from './relay'
import type { Inspect } from './relay'
import { standInsFor } from './standIns'

export interface StatelyOptions extends HideOptions {
  /**
   * The most entries shown of one collection. The bound on a preview's size rises with it, and
   * `Infinity` sends everything.
   * @default 50
   */
  maxEntries?: number
}

/**
 * Connects a store to the Stately inspector: its charts, its calls, and a bounded preview of its
 * state. Pass the result as `inspect` to `createTide`.
 *
 * @example
 * const inspect = toStately(createBrowserInspector(), { hide: ['session.token'] })
 * const tide = createTide({ state, actions, inspect })
 */
export function toStately(
  inspector: { inspect: Observer<InspectionEvent> | ((event: InspectionEvent) => void) },
  options: StatelyOptions = {},
): (event: InspectionEvent) => void {
  const inspect = inspector?.inspect
  const next = typeof inspect === 'function' ? inspect : inspect?.next
  const wanted = 'an object whose inspect is an XState observer or callback'
  check(typeof next === 'function', 'The inspector of toStately', inspector, wanted)
  const send = next.bind(inspect)
  checkOptions('toStately', options, ['hide', 'maxEntries'])
  const { hide, maxEntries = 50 } = options
  checkCount('The option maxEntries of toStately', maxEntries, 1)
  const mask = createMask(hide, 'toStately')
  const audience = { standIns: standInsFor(inspector), mask, entries: maxEntries }
  const relays = new WeakMap<AnyActorRef, Inspect>()

  function relayFor(root: AnyActorRef): Inspect {
    const seam = seamOf(root, 'toStately')
    return createRelay(seam, {
      ...audience,
      send: (event) => callListener(seam.report, send, event),
    })
  }

  return (event) => {
    // Every reference in a running system is an actor.
    const actor = event.actorRef as AnyActorRef
    // XState announces an actor before it has a snapshot. The relay does so at its first event.
    if (event.type === '@xstate.actor' && !snapshotOf(actor)) return
    const root = lineage(actor).at(-1)!
    const relay = relays.get(root) ?? relayFor(root)
    relays.set(root, relay)
    relay(event)
  }
}
