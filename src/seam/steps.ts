import { sentEvents } from '../flows/fires'
import type { CallView } from './views'

/** The fire that this event stands for, from when it is sent until its machine takes it. */
export function fireOf(event: object): CallView | undefined {
  return sentEvents.get(event)?.call
}
