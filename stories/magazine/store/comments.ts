import { action, query } from 'tide-machine'
import { retry } from './api'
import type { Context } from './tide'

/** The first page. It grows as comments come, so the pages below it keep their cursors. */
export const latest = query(
  { every: 10_000, retry, forget: (slug, { remove }) => remove(['comments', slug, 'latest']) },
  async (slug: string, { api, get, set }: Context) => {
    const from = get(['comments', slug, 'latest', 'older'])
    set(['comments', slug, 'latest'], await api.latestComments(slug, from))
  },
)

export const older = query(
  {
    fresh: 60_000,
    retry,
    forget: ({ slug, before }, { remove }) => remove(['comments', slug, before]),
  },
  async ({ slug, before }: { slug: string; before: number }, { api, set }: Context) => {
    set(['comments', slug, before], await api.olderComments(slug, before))
  },
)

interface NewComment {
  slug: string
  /** The same for each try, so that a lost answer does not post it twice. */
  id: string
  text: string
}

export const post = action(
  { concurrency: 'drop', key: ({ slug }) => slug },
  async ({ slug, id, text }: NewComment, { api, tide }: Context): Promise<string> => {
    await api.putComment(slug, id, text)
    tide.invalidate('comments.latest', slug)
    return id
  },
)
