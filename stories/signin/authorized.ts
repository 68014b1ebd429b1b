import { isUnauthorized } from './api'
import type { Session } from './state'
import type { Context } from './tide'

/** Sends a request with the session, and once more with a fresh one if the token has expired. */
export async function authorized<Result>(
  { get, signal, tide }: Context,
  send: (session: Session) => Promise<Result>,
): Promise<Result> {
  // A cancelled handler runs on, and by then the session is gone or is someone else's.
  function currentSession(): Session {
    signal.throwIfAborted()
    const session = get('session')
    if (!session) throw new Error('You are not signed in.')
    return session
  }

  const session = currentSession()
  try {
    return await send(session)
  } catch (error) {
    if (!isUnauthorized(error)) throw error
    // The store's `fire`, not the call's own: others join this refresh, so it must outlive the call.
    if (currentSession() === session) await tide.fire('auth.refresh')
    return send(currentSession())
  }
}
