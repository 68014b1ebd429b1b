import { assign, fromPromise, setup } from 'xstate'

/** What the loader does to the module it serves. Only `fetch` may throw. */
export interface LoaderDriver {
  fetch(): Promise<unknown>
  failed(cause: unknown): void
}

/** The loading of one lazy module, from its first use until its import has resolved. */
export const loaderMachine = setup({
  types: {} as { context: LoaderDriver; input: LoaderDriver; events: { type: 'load' } },
  actors: {
    import: fromPromise<unknown, LoaderDriver>(({ input }) => input.fetch()),
  },
  actions: {
    // The first entry's event is XState's own, which carries the input.
    takeInput: assign(({ event }) => ({ ...(event as { input?: LoaderDriver }).input })),
    rejectCalls: ({ context, event }) => context.failed('error' in event ? event.error : undefined),
  },
}).createMachine({
  id: 'loader',
  // Not a `context` function: XState warns of one when a machine's action starts the loading.
  context: {} as LoaderDriver,
  entry: 'takeInput',
  initial: 'unloaded',
  states: {
    unloaded: { on: { load: 'loading' } },
    loading: {
      invoke: {
        id: 'import',
        src: 'import',
        input: ({ context }) => context,
        onDone: 'ready',
        onError: { target: 'failed', actions: 'rejectCalls' },
      },
    },
    failed: { on: { load: 'loading' } },
    ready: { type: 'final' },
  },
})
