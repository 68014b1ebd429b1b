import { editor } from '../editor/state'
import type { CommentPage, Content, FeedKey, Session, Teaser } from '../model'

export const state = {
  session: null as Session | null,
  /** The user whose session the server has ended. Their unsaved draft waits for them. */
  expired: null as string | null,
  notice: '',

  /** By slug. A feed and an article's page both write here, so a favourite shows in both. */
  teasers: {} as Record<string, Teaser>,
  contents: {} as Record<string, Content>,
  /** By `feedId`. */
  feeds: {} as Record<string, { slugs: string[]; pages: number }>,
  /** By slug, then by `'latest'` or the page's cursor. */
  comments: {} as Record<string, Record<string, CommentPage>>,

  editor,
}
export type State = typeof state

export const feedId = ({ tag, page }: FeedKey) => `${tag}/${page}`
