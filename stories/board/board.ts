import { action, isCancelled, query } from 'tide-machine'
import { messageOf } from '../shared/backend'
import type { Column } from './state'
import type { Context } from './tide'

interface Move {
  id: string
  to: Column
}

/**
 * A change whose answer is lost is rolled back, though the server may have stored it. This is a
 * query, so the store then reads the cards again.
 */
export const load = query({ retry: 2 }, async (_: void, { api, set, signal }: Context) => {
  for (const [id, { column, likes }] of Object.entries(await api.cards(signal))) {
    set(['cards', id, 'column'], column)
    set(['cards', id, 'likes'], likes)
  }
})

/** The notice is another call's write, so the rollback leaves it. Rethrowing sets that off. */
function announce(what: string, id: string, { get, fire }: Context) {
  return (error: unknown): never => {
    if (!isCancelled(error)) {
      fire(
        'notices.show',
        `Could not ${what} “${get(['cards', id, 'title'])}”. ${messageOf(error)}`,
      )
    }
    throw error
  }
}

export const like = action(
  { rollback: true, key: (id) => id },
  async (id: string, context: Context) => {
    // An updater, so that it can run again on another count if an earlier like is taken out.
    context.set(['cards', id, 'likes'], (likes = 0) => likes + 1)
    await context.api.like(id, context.signal).catch(announce('like', id, context))
  },
)

export const move = action(
  { rollback: true, key: ({ id }) => id },
  async ({ id, to }: Move, context: Context): Promise<void> => {
    context.set(['cards', id, 'column'], to)
    await context.fire('board.saveMove', { id, to }).catch(announce('move', id, context))
  },
)

/** One card's moves reach the server in order. Queueing `move` itself would delay its write. */
export const saveMove = action(
  { concurrency: 'queue', key: ({ id }) => id },
  ({ id, to }: Move, { api, signal }: Context) => api.move(id, to, signal),
)
