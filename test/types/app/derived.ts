import { createTide } from 'tide-machine'
import * as heir from './heir'
import { add, read } from './heir'

// A store whose handlers take their types from the store itself.

export function createDerived() {
  return createTide({
    state: { count: 0 },
    actions: {
      heir,
      inline: { add, read, clear: () => 0 },
      lazy: () => import('./heirs'),
      gate: () => import('./heirs').then(({ gate }) => gate),
    },
  })
}

export type Derived = ReturnType<typeof createDerived>
export const derived = createDerived()
