import { createBackend } from '../shared/backend'
import { findWaters } from './server'

export const backend = createBackend({ search: 'random' })

export const api = {
  findWaters: (query: string, signal: AbortSignal) =>
    backend.request('search', query, () => findWaters(query), signal),
}
export type Api = typeof api
