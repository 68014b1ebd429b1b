import { createBackend, HttpError } from '../shared/backend'
import { createServer } from './server'
import type { Section, Session } from './state'

export const backend = createBackend({
  signin: 300,
  messages: 300,
  bookings: 1000,
  invoices: 1000,
  refresh: 1000,
})

export const server = createServer()

export const api = {
  signIn: (user: string, password: string, signal: AbortSignal) =>
    backend.request('signin', user, () => server.signIn(user, password), signal),
  refresh: (session: Session, signal: AbortSignal) =>
    backend.request('refresh', session.user, () => server.refresh(session), signal),
  fetchSection: (section: Section, session: Session, signal: AbortSignal) =>
    backend.request(section, session.user, () => server.fetchSection(section, session), signal),
}
export type Api = typeof api

export function isUnauthorized(error: unknown): boolean {
  return error instanceof HttpError && error.status === 401
}
