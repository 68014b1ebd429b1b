import { HttpError } from '../shared/backend'
import type { Section, Session } from './state'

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

function userOf(tokens: Map<string, string>, token: string): string {
  const user = tokens.get(token)
  if (!user) throw new HttpError(401, 'The token is not valid.')
  return user
}

export function createServer() {
  // The user of each valid token.
  const accessTokens = new Map<string, string>()
  const refreshTokens = new Map<string, string>()

  function openSession(user: string): Session {
    const session = { user, accessToken: crypto.randomUUID(), refreshToken: crypto.randomUUID() }
    accessTokens.set(session.accessToken, user)
    refreshTokens.set(session.refreshToken, user)
    return session
  }

  return {
    signIn(user: string, password: string): Session {
      if (password !== PASSWORD) throw new HttpError(401, 'That password is wrong.')
      return openSession(user)
    },
    /** A refresh token works once, so a second refresh with it would end the session. */
    refresh({ refreshToken }: Session): Session {
      const session = openSession(userOf(refreshTokens, refreshToken))
      refreshTokens.delete(refreshToken)
      return session
    },
    fetchSection: (section: Section, { accessToken }: Session): string[] =>
      ACCOUNTS[userOf(accessTokens, accessToken)]![section],
    expireAccessTokens: () => accessTokens.clear(),
    endSessions() {
      accessTokens.clear()
      refreshTokens.clear()
    },
  }
}
