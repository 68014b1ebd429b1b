import type { Middleware } from '../api/tide'
import { hasFailed as attemptHasFailed } from '../calls/outcome'
import { journalOf as journalOfRuntime } from '../calls/rollbackLog'
import { cancel } from '../modules/routing'
import type { Journal } from '../state/journal'
import type { Key } from '../state/path'
import { runtimeBehind } from './store'
import type { Seam } from './store'
import type { AttemptView } from './views'

export { IDLE } from '../calls/statuses'

/** Whether the attempt or its call has ended in anything but success. */
export const hasFailed = attemptHasFailed as (attempt: AttemptView) => boolean

/** As `tide.cancel`. */
export const cancelCalls = cancel as (seam: Seam, name?: string, key?: Key) => void

/** The store's rollback log. */
export function journalOf(seam: Seam): Journal<AttemptView> {
  return journalOfRuntime(runtimeBehind(seam))
}

/** Whether the code now running was reached from a `fire`, with no `await` between. */
export function isInsideFire(seam: Seam): boolean {
  return runtimeBehind(seam).nesting.depth > 0
}

/** Wraps every later attempt, outside the middleware that the store has. */
export function addMiddleware(seam: Seam, ...middleware: Middleware[]): void {
  runtimeBehind(seam).middleware.push(...middleware)
}
