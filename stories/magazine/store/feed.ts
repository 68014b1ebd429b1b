import { query } from 'tide-machine'
import type { FeedKey } from '../model'
import { retry } from './api'
import { feedId } from './state'
import { removeUnusedTeasers } from './teasers'
import type { Context } from './tide'

export const load = query(
  {
    fresh: 30_000,
    retry,
    forget(key, context) {
      context.remove(['feeds', feedId(key)])
      removeUnusedTeasers(context)
    },
  },
  async (key: FeedKey, { api, set, batch }: Context) => {
    const { teasers, pages } = await api.feed(key)
    batch(() => {
      for (const teaser of teasers) set(['teasers', teaser.slug], teaser)
      set(['feeds', feedId(key)], { slugs: teasers.map(({ slug }) => slug), pages })
    })
  },
)
