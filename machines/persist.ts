import { assign, setup } from 'xstate'

/** What the chart does to the storage. None of these throws, and each job answers with `done`. */
export interface PersistDriver {
  load(): void
  save(): void
  clear(): void
  /** Whether storage holds data that this store cannot use, and so must not overwrite. */
  isBlocked(): boolean
  /** Whether a debugging tool shows an earlier tree. */
  isRewound(): boolean
}

interface PersistContext {
  driver: PersistDriver
  /** When the next save is wanted. Requests that come during a job wait here. */
  due: 'never' | 'soon' | 'now'
  mustClear: boolean
}

export type PersistEvent = {
  type: 'load' | 'done' | 'change' | 'flush' | 'clear' | 'block' | 'resume'
}

/** The loading and saving of one store. It runs one job at a time, so saves never overlap. */
export const persistMachine = setup({
  types: {} as { context: PersistContext; input: PersistDriver; events: PersistEvent },
  delays: { throttle: 200 },
  guards: {
    isBlocked: ({ context }) => context.driver.isBlocked(),
    mustClear: ({ context }) => context.mustClear,
    isDueSoon: ({ context }) => context.due === 'soon',
    isDueNow: ({ context }) => context.due === 'now' && !context.driver.isRewound(),
  },
  actions: {
    load: ({ context }) => context.driver.load(),
    save: ({ context }) => context.driver.save(),
    clear: ({ context }) => context.driver.clear(),
    wantSoon: assign({ due: ({ context }) => (context.due === 'now' ? 'now' : 'soon') }),
    wantNow: assign({ due: 'now' }),
    wantClear: assign({ due: 'never', mustClear: true }),
    forgetSave: assign({ due: 'never' }),
    forgetClear: assign({ mustClear: false }),
  },
}).createMachine({
  id: 'persist',
  context: ({ input }) => ({ driver: input, due: 'never', mustClear: false }),
  initial: 'starting',
  states: {
    starting: { on: { load: 'loading' } },
    loading: { entry: 'load', on: { done: 'resting' } },
    resting: {
      always: [
        { guard: 'mustClear', target: 'clearing' },
        { guard: 'isBlocked', target: 'blocked' },
        { guard: 'isDueNow', target: 'saving' },
      ],
      initial: 'idle',
      states: {
        idle: { always: { guard: 'isDueSoon', target: 'throttling' } },
        throttling: { after: { throttle: { target: 'idle', actions: 'wantNow' } } },
      },
    },
    saving: { entry: ['forgetSave', 'save'], on: { done: 'resting' } },
    clearing: { entry: ['forgetClear', 'clear'], on: { done: 'resting' } },
    blocked: { always: { guard: 'mustClear', target: 'clearing' } },
  },
  on: {
    change: { actions: 'wantSoon' },
    flush: { actions: 'wantNow' },
    clear: { actions: 'wantClear' },
    // Taking these has the guards asked again.
    block: {},
    resume: {},
  },
})
