import { flow } from 'tide-machine'
import { createMachine } from 'xstate'
import { derived } from './derived'
import type { Derived } from './derived'

export { read } from './heir'

export function double(count = derived.get('count')) {
  return count * 2
}

export const gate = flow((tide: Derived) =>
  createMachine({ on: { open: { guard: () => tide.get('count') > 0 } } }),
)
