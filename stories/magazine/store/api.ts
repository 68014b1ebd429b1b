import type { CommentPage, Content, Credentials, Draft, FeedKey, Session, Teaser } from '../model'

export type Fetch = (request: Request) => Promise<Response>

/** A request that failed. Its message is for the reader. */
export class ApiError extends Error {
  constructor(
    /** 0 if no answer came. */
    readonly status: number,
    message: string,
  ) {
    super(message)
  }
}

/** Whether the same request may succeed later. */
export const isTransient = (error: unknown) =>
  !(error instanceof ApiError) || error.status === 0 || error.status >= 500

/** For reads: one quiet second try, before the reader is told. */
export const retry = { times: 1, when: isTransient }

interface Options {
  fetch: Fetch
  url: string
  token: string | undefined
  signal: AbortSignal
  /** Called when the server no longer takes the token. */
  onExpired: () => void
}

export function createApi({ fetch, url, token, signal, onExpired }: Options) {
  async function send<Result = null>(method: string, path: string, data?: object): Promise<Result> {
    const isBlob = data instanceof Blob
    const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {})
    if (data && !isBlob) headers.set('Content-Type', 'application/json')
    const body = isBlob ? data : JSON.stringify(data)
    let response, result
    try {
      response = await fetch(new Request(new URL(path, url), { method, headers, body, signal }))
      result = await response.json()
    } catch {
      signal.throwIfAborted()
      throw new ApiError(0, 'The server could not be reached.')
    }
    if (response.ok) return result
    if (response.status === 401 && token && !signal.aborted) onExpired()
    throw new ApiError(response.status, result.message)
  }

  const at = (kind: string, ...ids: string[]) => [kind, ...ids.map(encodeURIComponent)].join('/')

  return {
    signIn: (credentials: Credentials) => send<Session>('POST', 'session', credentials),
    signOut: () => send('DELETE', 'session'),

    feed: ({ tag, page }: FeedKey) =>
      send<{ teasers: Teaser[]; pages: number }>('GET', `feed?tag=${tag}&page=${page}`),
    article: (slug: string) =>
      send<{ teaser: Teaser; content: Content }>('GET', at('articles', slug)),
    setFavourite: (slug: string, isFavourite: boolean) =>
      send(isFavourite ? 'PUT' : 'DELETE', at('favourites', slug)),

    latestComments: (slug: string, from?: number) =>
      send<CommentPage>('GET', at('comments', slug) + (from === undefined ? '' : `?from=${from}`)),
    olderComments: (slug: string, before: number) =>
      send<CommentPage>('GET', `${at('comments', slug)}?before=${before}`),
    putComment: (slug: string, id: string, text: string) =>
      send('PUT', at('comments', slug, id), { text }),

    draft: () => send<Draft | null>('GET', 'draft'),
    saveDraft: (draft: Draft) => send('PUT', 'draft', draft),
    publish: (draft: Draft) => send<{ slug: string }>('POST', 'articles', draft),

    uploadPart: (id: string, file: Blob, offset: number, length: number) =>
      send<{ received: number }>(
        'PUT',
        `${at('uploads', id)}?offset=${offset}&size=${file.size}`,
        file.slice(offset, offset + length, file.type),
      ),
    deleteUpload: (id: string) => send('DELETE', at('uploads', id)),
  }
}

export type Api = ReturnType<typeof createApi>
