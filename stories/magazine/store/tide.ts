import { createTide } from 'tide-machine'
import type { ActionContext, Middleware, Tide, TideOptions } from 'tide-machine'
import { ApiError, createApi } from './api'
import type { Api, Fetch } from './api'
import * as article from './article'
import * as comments from './comments'
import * as feed from './feed'
import * as session from './session'
import { state } from './state'
import type { State } from './state'

const actions = {
  article,
  comments,
  feed,
  session,
  // A reader who never writes never downloads these.
  editor: () => import('../editor/editor'),
  autosave: () => import('../editor/autosave.machine'),
  upload: () => import('../editor/upload.machine'),
}

export type Context = ActionContext<State, typeof actions> & { api: Api }
export type MagazineTide = Tide<State, typeof actions>

export interface MagazineOptions extends Pick<TideOptions, 'clock' | 'inspect'> {
  fetch: Fetch
  /** The server's address, ending in a slash. */
  url: string
}

export function createMagazineTide({ fetch, url, ...options }: MagazineOptions): MagazineTide {
  /** Gives each handler an `api` that carries the user's token and the call's signal. */
  const withApi: Middleware = (handler) => (data, context) => {
    const token = tide.get('session.token')
    const onExpired = () => void tide.fire('session.expire')
    const api = createApi({ fetch, url, token, signal: context.signal, onExpired })
    return handler(data, Object.assign(context, { api }))
  }

  const tide: MagazineTide = createTide({
    state,
    actions,
    middleware: [withApi],
    onError(error, { action }) {
      // The button may be gone by now. Each other failed call shows where it was fired.
      if (action === 'article.favourite') tide.set('notice', 'Your favourite could not be saved.')
      else if (!(error instanceof ApiError)) console.error(error)
    },
    ...options,
  })
  tide.on('upload.added', ({ name }) => tide.set('notice', `${name} is in your draft.`))
  return tide
}
