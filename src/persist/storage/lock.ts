import type { Clock } from '../../engine/clock'
import type { Steps } from './jobs'

/** A tab that is frozen, or whose storage hangs, must not keep the others from saving. */
const PATIENCE = 2000

/** Runs the steps while no other tab of this origin runs any under that name, or tells them that it could not. */
export function* underLock(name: string, clock: Clock, steps: (isLocked: boolean) => Steps): Steps {
  const locks = globalThis.window?.navigator?.locks
  if (!locks) return yield* steps(false)
  let release!: () => void
  const held = new Promise<void>((resolve) => (release = resolve))
  let timer: unknown
  const answer = yield new Promise((proceed) => {
    timer = clock.setTimeout(proceed, PATIENCE)
    locks.request(name, () => (proceed(true), held)).catch(proceed)
  })
  clock.clearTimeout(timer)
  try {
    yield* steps(answer === true)
  } finally {
    release()
  }
}
