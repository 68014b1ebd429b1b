import { createBackend } from '../shared/backend'
import type { Column } from './state'

export const backend = createBackend({ move: 1000, like: 1000 })

export function move(id: string, to: Column, signal: AbortSignal) {
  return backend.request('move', `${id} to ${to}`, () => {}, signal)
}

export function like(id: string, signal: AbortSignal) {
  return backend.request('like', id, () => {}, signal)
}
