import { flow } from 'tide-machine'
import { createMachine } from 'xstate'
import type { circular } from './circular'

export default flow((tide: typeof circular) =>
  createMachine({ context: { at: tide.get('count') } }),
)
