import { action, query } from 'tide-machine'
import type { ActionContext } from 'tide-machine'
import type { Server } from './server'

export interface State {
  photos: Record<string, { likes: number } | undefined>
  uploaded: number
}

type Context = ActionContext<State>

export function createPhotos(server: Server) {
  return {
    load: query({ fresh: 20_000, keep: 60_000 }, async (name: string, { set }: Context) => {
      set(['photos', name], await server.photo(name))
    }),
    like: action({ rollback: true }, async (name: string, { set }: Context) => {
      set(['photos', name, 'likes'], (likes = 0) => likes + 1)
      await server.like(name)
    }),
  }
}
