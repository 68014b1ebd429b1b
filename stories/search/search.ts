import { action } from 'tide-machine'
import { HttpError } from '../shared/backend'
import type { Context } from './tide'

/** A request that the server found wrong would only fail again. */
const mayPass = (error: unknown) => !(error instanceof HttpError && error.status < 500)

export const find = action(
  { concurrency: 'latest', debounce: 250, timeout: 10_000, retry: { times: 2, when: mayPass } },
  async (query: string, { api, set, signal }: Context) => {
    set('results', query ? { query, names: await api.findWaters(query, signal) } : null)
  },
)
