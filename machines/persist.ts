import { assign, emit, setup } from 'xstate'

/** What the chart asks of the store and the storage. */
export interface PersistDriver {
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
  /** No timer of a leaving page fires. */
  isLeaving: boolean
}

export type PersistEvent = {
  type:
    'done' | 'change' | 'flush' | 'clear' | 'block' | 'resume' | 'look' | 'hide' | 'leave' | 'show'
}

/**
 * What the chart has done. `save` and `clear` answer with `done`. `look` takes in what other tabs have
 * stored, and `hurry` saves without delay, now or after the write that is under way.
 */
export type PersistJob = { type: 'save' | 'clear' | 'look' | 'hurry' | 'hurryNext' }

/** The loading and saving of one store. It runs one job at a time, so saves never overlap. */
export const persistMachine = setup({
  types: {} as {
    context: PersistContext
    input: PersistDriver
    events: PersistEvent
    emitted: PersistJob
  },
  delays: { throttle: 200 },
  guards: {
    isBlocked: ({ context }) => context.driver.isBlocked(),
    mustClear: ({ context }) => context.mustClear,
    isLeaving: ({ context }) => context.isLeaving,
    isDueSoon: ({ context }) => context.due === 'soon',
    isDueNow: ({ context }) => context.due === 'now' && !context.driver.isRewound(),
  },
  actions: {
    save: emit({ type: 'save' }),
    clear: emit({ type: 'clear' }),
    look: emit({ type: 'look' }),
    hurry: emit({ type: 'hurry' }),
    hurryNext: emit({ type: 'hurryNext' }),
    wantSoon: assign({ due: ({ context }) => (context.due === 'now' ? 'now' : 'soon') }),
    wantNow: assign({ due: 'now' }),
    wantClear: assign({ due: 'never', mustClear: true }),
    forgetSave: assign({ due: 'never' }),
    forgetClear: assign({ mustClear: false }),
    notePage: assign({ isLeaving: ({ event }) => event.type === 'leave' }),
  },
}).createMachine({
  id: 'persist',
  context: ({ input }) => ({ driver: input, due: 'never', mustClear: false, isLeaving: false }),
  initial: 'loading',
  states: {
    // Until the read has ended, nothing is saved and no other tab is heard.
    loading: {
      on: {
        done: 'resting',
        look: {},
        hide: {},
        leave: { actions: 'notePage' },
        show: { actions: 'notePage' },
      },
    },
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
    change: [{ guard: 'isLeaving', actions: ['wantSoon', 'hurryNext'] }, { actions: 'wantSoon' }],
    flush: { actions: 'wantNow' },
    clear: { actions: 'wantClear' },
    look: { actions: 'look' },
    // A hidden page may be ended without further notice.
    hide: { actions: 'hurry' },
    leave: { actions: ['notePage', 'hurry'] },
    // A page that was asleep may have missed what other tabs said.
    show: { actions: ['notePage', 'look'] },
    // Taking these has the guards asked again.
    block: {},
    resume: {},
  },
})
