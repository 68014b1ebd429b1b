import { createBackend } from '../shared/backend'
import { state } from './state'
import type { Column } from './state'

export const backend = createBackend({ move: 1000, like: 1000, cards: 300 })

// A change is stored as its answer leaves, so one that the viewer fails by hand is not.
let stored = state.cards

export const api = {
  cards: (signal: AbortSignal) =>
    backend.request('cards', 'all', () => stored.map((card) => card.toObject()).toObject(), signal),
  async move(id: string, to: Column, signal: AbortSignal) {
    await backend.request('move', `${id} to ${to}`, () => {}, signal)
    stored = stored.update(id, (card) => card?.set('column', to))
  },
  async like(id: string, signal: AbortSignal) {
    await backend.request('like', id, () => {}, signal)
    stored = stored.update(id, (card) => card?.update('likes', (likes) => likes + 1))
  },
}
export type Api = typeof api
