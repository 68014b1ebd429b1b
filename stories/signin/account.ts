import { action } from 'tide-machine'
import { authorized } from './authorized'
import type { Section } from './state'
import type { Context } from './tide'

/** `join` makes one request of the two that StrictMode's doubled effect would send. */
export const load = action(
  { concurrency: 'join', key: (section) => section },
  async (section: Section, context: Context) => {
    const { api, set, signal } = context
    const items = await authorized(context, (session) => api.fetchSection(section, session, signal))
    set(['account', section], items)
  },
)
