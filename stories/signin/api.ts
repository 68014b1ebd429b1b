import { createBackend, HttpError } from '../shared/backend'
import type { Section, Session } from './state'

export const backend = createBackend({
  signin: 300,
  messages: 300,
  bookings: 1000,
  invoices: 1000,
  refresh: 1000,
})

export const PASSWORD = 'tide'

const ACCOUNTS: Record<string, Record<Section, string[]>> = {
  ferry: {
    messages: ['The ramp is repaired', 'Fog expected on Friday'],
    bookings: ['Berth 4, all summer'],
    invoices: ['Diesel, €1,240', 'Harbour dues, €310'],
  },
  trawler: {
    messages: ['Your nets are ready'],
    bookings: ['Dry dock, 3 May', 'Ice, 9 May'],
    invoices: ['Crane hire, €180'],
  },
}
export const users = Object.keys(ACCOUNTS)

// The user of each valid token.
const accessTokens = new Map<string, string>()
const refreshTokens = new Map<string, string>()

function openSession(user: string): Session {
  const session = { user, accessToken: crypto.randomUUID(), refreshToken: crypto.randomUUID() }
  accessTokens.set(session.accessToken, user)
  refreshTokens.set(session.refreshToken, user)
  return session
}

function userOf(tokens: Map<string, string>, token: string): string {
  const user = tokens.get(token)
  if (!user) throw new HttpError(401, 'The token is not valid.')
  return user
}

export function expireAccessTokens() {
  accessTokens.clear()
}

export function endSessions() {
  accessTokens.clear()
  refreshTokens.clear()
}

export function signIn(user: string, password: string, signal: AbortSignal) {
  const serve = () => {
    if (password !== PASSWORD) throw new HttpError(401, 'That password is wrong.')
    return openSession(user)
  }
  return backend.request('signin', user, serve, signal)
}

/** A refresh token works once, so a second refresh with it would end the session. */
export function refresh({ user, refreshToken }: Session, signal: AbortSignal) {
  const serve = () => {
    const session = openSession(userOf(refreshTokens, refreshToken))
    refreshTokens.delete(refreshToken)
    return session
  }
  return backend.request('refresh', user, serve, signal)
}

export function fetchSection(
  section: Section,
  { user, accessToken }: Session,
  signal: AbortSignal,
) {
  const serve = () => ACCOUNTS[userOf(accessTokens, accessToken)]![section]
  return backend.request(section, user, serve, signal)
}

export function isUnauthorized(error: unknown): boolean {
  return error instanceof HttpError && error.status === 401
}
