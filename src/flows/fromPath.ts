import { fromCallback } from 'xstate'
import type { CallbackActorLogic, EventObject } from 'xstate'
import { check } from '../checks'
import type { ListedPath } from '../state/offeredPaths'
import { toKeys } from '../state/path'
import type { Path } from '../state/path'
import { sentEvents } from './fires'
import { findHost, SERVICE } from './service'

/**
 * Actor logic that sends its parent `{ type, value, previous }` whenever the value at a path changes.
 * With the type argument `State`, an editor completes the path.
 *
 * @example
 * invoke: { src: fromPath('cart', 'cartChanged') }
 */
export function fromPath<State = unknown>(
  path: ListedPath<State>,
  type: string,
): CallbackActorLogic<EventObject>
export function fromPath(path: Path, type: string): CallbackActorLogic<EventObject> {
  const keys = toKeys(path)
  check(typeof type === 'string' && type, 'The event type of fromPath', type, 'a name')
  const logic = fromCallback(({ self, sendBack }) => {
    const { state, nesting, get } = findHost(self, 'fromPath').runtime
    let value = get(keys)
    // The machine lives in the present: it hears nothing while a debugging tool shows the past.
    return state.watch(keys, () => {
      const previous = value
      if (state.past || Object.is((value = get(keys)), previous)) return
      const event = { type, value, previous }
      // A machine that answers by writing the path again is a loop like any other.
      nesting.at(nesting.depth + 1, () => {
        nesting.check(type)
        sentEvents.set(event, { depth: nesting.depth })
        sendBack(event)
      })
    })
  })
  return Object.assign(logic, { [SERVICE]: 'path', keys })
}
