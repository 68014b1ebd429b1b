import { flow } from 'tide-machine'
import type { Tide } from 'tide-machine'
import { assign, setup } from 'xstate'
import type { State } from './photos'

/** Files take different times, and the first try of each fifth one fails. */
export const upload = flow(
  (tide: Tide<State>) =>
    setup({
      types: {
        input: {} as { id: number },
        context: {} as { id: number; tries: number },
        events: {} as { type: 'retry' },
      },
      delays: {
        turn: ({ context }) => 300 + (context.id % 40) * 400,
        transfer: ({ context }) => 1000 + (context.id % 7) * 500,
      },
      guards: { isLost: ({ context }) => context.id % 5 === 0 && context.tries === 1 },
      actions: {
        countTry: assign({ tries: ({ context }) => context.tries + 1 }),
        countUpload: () => tide.set('uploaded', (count) => count + 1),
      },
    }).createMachine({
      id: 'upload',
      context: ({ input }) => ({ id: input.id, tries: 0 }),
      initial: 'queued',
      states: {
        queued: { after: { turn: 'sending' } },
        sending: {
          entry: 'countTry',
          after: { transfer: [{ guard: 'isLost', target: 'failed' }, { target: 'stored' }] },
        },
        failed: { on: { retry: 'sending' } },
        stored: { type: 'final', entry: 'countUpload' },
      },
    }),
  { key: ({ id }) => id },
)
