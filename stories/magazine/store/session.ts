import { action } from 'tide-machine'
import { waitFor } from 'xstate'
import { isUnsaved } from '../editor/state'
import type { Credentials } from '../model'
import { state } from './state'
import type { Context } from './tide'

// What the server says depends on who asks. So each change of user is a `reset`, which cancels the
// requests of the last one, forgets their data, and loads again what is on the screen.

export const signIn = action(
  { concurrency: 'drop' },
  async (credentials: Credentials, { api, get, reset }: Context) => {
    const session = await api.signIn(credentials)
    const isBack = get('expired') === session.user
    reset({ ...state, session, editor: isBack ? get('editor') : state.editor })
  },
)

/** Resolves to whether the user has left: they stay if their draft cannot be saved first. */
export const signOut = action(
  { concurrency: 'drop' },
  async ({ discardsDraft }: { discardsDraft: boolean }, context: Context): Promise<boolean> => {
    const { api, get, reset, signal, tide } = context
    if (get(isUnsaved) && !discardsDraft) {
      const autosave = await tide.load('autosave')
      autosave.send({ type: 'saveNow' })
      await waitFor(autosave, (snapshot) => !snapshot.hasTag('busy'), { signal })
      if (get(isUnsaved)) return false
    }
    reset()
    // This browser has forgotten the token, whether or not the server hears of it.
    api.signOut().catch(() => {})
    return true
  },
)

export function expire(_: void, { get, reset }: Context) {
  const session = get('session')
  if (session) reset({ ...state, expired: session.user, editor: get('editor') })
}
