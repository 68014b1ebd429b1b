import { action, query } from 'tide-machine'
import { retry } from './api'
import { removeUnusedTeasers } from './teasers'
import type { Context } from './tide'

export const load = query(
  {
    fresh: 30_000,
    retry,
    forget(slug, context) {
      context.remove(['contents', slug])
      removeUnusedTeasers(context)
    },
  },
  async (slug: string, { api, set, batch }: Context) => {
    const { teaser, content } = await api.article(slug)
    batch(() => {
      set(['teasers', slug], teaser)
      set(['contents', slug], content)
    })
  },
)

interface Favourite {
  slug: string
  isFavourite: boolean
}

/** Shows at once. No answer that is on its way can take it back; only its own failure does. */
export const favourite = action(
  { rollback: true },
  async ({ slug, isFavourite }: Favourite, { set, fire }: Context): Promise<void> => {
    set(['teasers', slug], (teaser) =>
      !teaser || teaser.isFavourite === isFavourite
        ? teaser
        : { ...teaser, isFavourite, favourites: teaser.favourites + (isFavourite ? 1 : -1) },
    )
    await fire('article.saveFavourite', { slug, isFavourite })
  },
)

/** In a queue, so that the server hears the last click last. */
export const saveFavourite = action(
  { concurrency: 'queue', key: ({ slug }) => slug },
  ({ slug, isFavourite }: Favourite, { api }: Context) => api.setFavourite(slug, isFavourite),
)
