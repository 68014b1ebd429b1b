import { action, query } from 'tide-machine'
import type { Draft } from '../model'
import { retry } from '../store/api'
import type { Context } from '../store/tide'
import { EMPTY_DRAFT, isUnsaved } from './state'

/** Runs once for each user. From then on the browser's draft is the newer one. */
export const load = query(
  { fresh: Infinity, keep: Infinity, retry },
  async (_: void, { api, get, set }: Context) => {
    if (get(isUnsaved)) return
    const draft = (await api.draft()) ?? EMPTY_DRAFT
    set('editor', { draft, saved: draft })
  },
)

/** The key makes a run of typing in one field one step to undo. */
export const edit = action(
  { key: (change) => Object.keys(change).join() },
  (change: Partial<Draft>, { set }: Context) =>
    set('editor.draft', (draft) => ({ ...draft, ...change })),
)

export function removePicture(id: string, { set }: Context) {
  set('editor.draft.pictures', (pictures) => pictures.filter((picture) => picture.id !== id))
}

/** Resolves to the new article's slug. */
export const publish = action(
  { concurrency: 'drop' },
  async (_: void, { api, get, set, tide }: Context): Promise<string> => {
    const { slug } = await api.publish(get('editor.draft'))
    set('editor.draft', EMPTY_DRAFT)
    tide.invalidate('feed.load')
    return slug
  },
)
