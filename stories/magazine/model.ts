// What the server and the browser agree on.

export const TAGS = ['Coast', 'Craft', 'Food'] as const
export type Tag = (typeof TAGS)[number]

export interface Session {
  token: string
  user: string
}

export interface Credentials {
  user: string
  password: string
}

/** What the feed and the article's page both show. */
export interface Teaser {
  slug: string
  title: string
  summary: string
  tag: Tag
  author: string
  date: string
  /** The id of an upload. */
  cover: string | null
  favourites: number
  /** For the reader who asks. */
  isFavourite: boolean
}

export interface Picture {
  id: string
  name: string
}

export interface Content {
  paragraphs: string[]
  pictures: Picture[]
}

export interface FeedKey {
  tag: Tag | 'All'
  page: number
}

export interface Comment {
  id: string
  author: string
  text: string
  date: string
}

export interface CommentPage {
  /** Newest first. */
  items: Comment[]
  /** How many comments are older than these, which is also the cursor of the next page. */
  older: number
}

export interface Draft {
  title: string
  tag: Tag
  text: string
  pictures: Picture[]
}

export const PICTURE_TYPES = ['image/png', 'image/jpeg', 'image/webp', 'image/gif']
