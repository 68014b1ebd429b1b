import { action } from 'tide-machine'
import { fetchSection } from './api'
import { authorized } from './authorized'
import type { Section } from './state'
import type { Context } from './tide'

/** `join` makes one request of the two that StrictMode's doubled effect would send. */
export const load = action(
  { concurrency: 'join', key: (section) => section },
  async (section: Section, context: Context) => {
    const { set, signal } = context
    const items = await authorized(context, (session) => fetchSection(section, session, signal))
    set(['account', section], items)
  },
)
