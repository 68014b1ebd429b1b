import { action, query } from 'tide-machine'
import { manual } from '../support/helpers'

/** The options of a store with a query and an optimistic like, whose requests a test ends by hand. */
export function posts() {
  const [read, like] = [manual(), manual()]
  const post = {
    load: query({ fresh: 1000 }, async (id, { set }) => set(['posts', id], await read.handler(id))),
    like: action({ rollback: true }, (id, { set }) => {
      set(['posts', id, 'likes'], (likes) => likes + 1)
      return like.handler(id)
    }),
  }
  const options = { state: { posts: { 1: { likes: 3 } } }, actions: { post } }
  return { options, reads: read.runs, likes: like.runs }
}
