// What ties the app to the story: the viewer's own copy of the server, and their settings.
import { createBackend } from '../shared/backend'
import type { Fetch } from './store/api'

export const backend = createBackend({
  feed: 300,
  articles: 1000,
  comments: 300,
  favourites: 1000,
  session: 300,
  draft: 300,
  uploads: 300,
})
type Route = Parameters<typeof backend.send>[0]

/** The tabs of one browser share a copy. */
export function serverUrl(): string {
  const copy = localStorage.getItem('magazine-copy') ?? crypto.randomUUID()
  localStorage.setItem('magazine-copy', copy)
  return `${location.origin}/magazine/${copy}/`
}

export const fetchWithSettings: Fetch = (request) => {
  const [, route, rest] = /\/magazine\/[^/]+\/(\w+)\W?(.*)/.exec(request.url)!
  return backend.send(route as Route, `${request.method} ${rest}`, request)
}

/** Makes the server forget the session, and does not tell the app. */
export function endSession(url: string, token: string | undefined) {
  return fetch(`${url}session`, { method: 'DELETE', headers: { Authorization: `Bearer ${token}` } })
}
