import type { Clock } from '../../engine/clock'
import type { Steps } from './jobs'

/** A tab that is frozen, or whose storage hangs, must not keep the others from saving. */
const PATIENCE = 2000

export const webLocks = (): LockManager | undefined => globalThis.window?.navigator?.locks

/** Runs the steps while no other tab of this origin runs any under that name. */
export function* underLock(locks: LockManager, name: string, clock: Clock, steps: Steps): Steps {
  let release!: () => void
  const held = new Promise<void>((resolve) => (release = resolve))
  let timer: unknown
  yield new Promise((proceed) => {
    timer = clock.setTimeout(proceed, PATIENCE)
    locks.request(name, () => (proceed(undefined), held)).catch(proceed)
  })
  clock.clearTimeout(timer)
  try {
    yield* steps
  } finally {
    release()
  }
}
