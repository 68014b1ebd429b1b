import { createBackend } from '../shared/backend'
import type { Column } from './state'

export const backend = createBackend({ move: 1000, like: 1000 })

export const api = {
  move: (id: string, to: Column, signal: AbortSignal) =>
    backend.request('move', `${id} to ${to}`, () => {}, signal),
  like: (id: string, signal: AbortSignal) => backend.request('like', id, () => {}, signal),
}
export type Api = typeof api
