import { action } from 'tide-machine'
import { isUnauthorized } from './api'
import { state } from './state'
import type { Context } from './tide'

interface Credentials {
  user: string
  password: string
}

export const signIn = action(
  { concurrency: 'drop' },
  async ({ user, password }: Credentials, { api, set, signal }: Context) => {
    set('session', await api.signIn(user, password, signal))
  },
)

export const refresh = action(
  { concurrency: 'join' },
  async (_: void, { api, get, set, reset, signal }: Context) => {
    try {
      set('session', await api.refresh(get('session')!, signal))
    } catch (error) {
      if (!isUnauthorized(error)) throw error
      reset({ ...state, notice: 'Your session has ended. Sign in again.' })
    }
  },
)

/** Cancels every other call, so no response that is on its way can write any more. */
export function signOut(_: void, { reset }: Context) {
  reset()
}
