import { isCancelled } from '../errors'
import type { Attempt, Outcome } from '../runtime/call'

/** The outcome of a throw. Rethrowing a cancellation counts as being cancelled. */
export function thrown(error: unknown): Outcome {
  return { status: isCancelled(error) ? 'cancelled' : 'error', value: error }
}

/** Whether the attempt or its call has ended in anything but success. */
export function hasFailed({ aborted, call }: Attempt): boolean {
  return !!aborted || (call.outcome?.status ?? 'success') !== 'success'
}

export function abort(attempt: Attempt, reason: unknown): void {
  attempt.aborted ??= { reason }
  attempt.controller?.abort(attempt.aborted.reason)
}
