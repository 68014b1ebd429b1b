export interface Session {
  user: string
  accessToken: string
  refreshToken: string
}

export const sections = ['messages', 'bookings', 'invoices'] as const
export type Section = (typeof sections)[number]

export const state = {
  session: null as Session | null,
  account: {} as Partial<Record<Section, string[]>>,
  /** Why the user was signed out, unless they asked to be. */
  notice: '',
}
export type State = typeof state
