/** Why a job failed. A box, because anything can be thrown. */
export interface Failure {
  error: unknown
}

export type Waiter = (failure: Failure | undefined) => void

/** A promise of a job's end. Its failure is reported anyway, so ignoring it is no unhandled rejection. */
export function wait(waiters: Waiter[]): Promise<void> {
  const promise = new Promise<void>((resolve, reject) => {
    waiters.push((failure) => (failure ? reject(failure.error) : resolve()))
  })
  promise.catch(() => {})
  return promise
}

export function settle(waiters: Waiter[], failure: Failure | undefined): void {
  for (const waiter of waiters.splice(0)) waiter(failure)
}
