import type { ActionContext } from 'tide-machine'
import type { State } from './state'

/** Two queries share the teasers, so one goes only when neither still shows it. */
export function removeUnusedTeasers({ get, remove }: Pick<ActionContext<State>, 'get' | 'remove'>) {
  const listed = Object.values(get('feeds')).flatMap(({ slugs }) => slugs)
  const used = new Set([...listed, ...Object.keys(get('contents'))])
  for (const slug of Object.keys(get('teasers'))) if (!used.has(slug)) remove(['teasers', slug])
}
