import { setup } from 'xstate'

export type QueryKeyState =
  'empty' | 'fetching' | 'fresh' | 'stale' | 'waiting' | 'failed' | 'forgotten'

export type QueryKeyEvent =
  /** A request begins, and how it can end. `hold` is an answer that met a local change. */
  | 'request'
  | 'answer'
  | 'hold'
  | 'fail'
  /** The answer is too old, invalidated or never fresh, or the request was cancelled. */
  | 'expire'
  | 'forget'

/**
 * The life of one key of a query. It is built by a function so that an app without queries does not
 * bundle it. It has no context, guards or actions, so each of its steps is computed only once.
 */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- XState infers it
export function createQueryMachine() {
  return setup({ types: {} as { events: { type: QueryKeyEvent } } }).createMachine({
    id: 'query',
    initial: 'empty',
    states: {
      empty: { on: { request: 'fetching' } },
      fetching: { on: { answer: 'fresh', expire: 'stale', hold: 'waiting', fail: 'failed' } },
      fresh: { on: { request: 'fetching', expire: 'stale' } },
      stale: { on: { request: 'fetching' } },
      // For the calls whose changes the answer met. It runs again when they have ended.
      waiting: { on: { request: 'fetching' } },
      failed: { on: { request: 'fetching' } },
      forgotten: { type: 'final' },
    },
    on: { forget: '.forgotten' },
  })
}
