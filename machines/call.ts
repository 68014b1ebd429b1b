import { assign, setup } from 'xstate'

export type Concurrency = 'parallel' | 'latest' | 'queue' | 'drop' | 'join'

/** What the chart does to the call it runs. None of these throws. */
export interface CallDriver {
  /** Whether no other call of the same action and key stands in the way. */
  mayRun(): boolean
  enqueue(): void
  join(): void
  drop(): void
  startAttempt(): void
  timeOut(): void
  /** Sends `elapsed` after that time. */
  startTimer(kind: 'debounce' | 'timeout' | 'retry', ms: number | undefined): void
  stopTimer(): void
}

export interface CallInput {
  concurrency: Concurrency
  debounce: number | undefined
  timeout: number | undefined
  driver: CallDriver
}

export type CallEvent =
  | { type: 'elapsed' | 'turn' | 'success' | 'error' | 'cancelled' }
  | { type: 'retry'; delay: number; error: unknown }

/**
 * The life of a call that has a policy. It is built by a function so that an app without policies
 * does not bundle it.
 *
 * A call that never waits takes a short cut to `running` and `succeeded`: see policies/callLogic.ts.
 *
 * Timers are actions, not `after`: XState scans all of a system's delayed events whenever an actor
 * stops, which would make each call cost as much as the number of calls in flight.
 */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- XState infers it
export function createCallMachine() {
  return setup({
    types: {} as { context: CallInput & { attempt: number }; input: CallInput; events: CallEvent },
    guards: {
      debounces: ({ context }) => context.debounce !== undefined,
      mayRun: ({ context }) => context.driver.mayRun(),
      queues: ({ context }) => context.concurrency === 'queue',
      joins: ({ context }) => context.concurrency === 'join',
    },
    actions: {
      // The first entry's event is XState's own, which carries the input.
      takeInput: assign(({ event }) => ({ ...(event as { input?: CallInput }).input, attempt: 0 })),
      enqueue: ({ context }) => context.driver.enqueue(),
      join: ({ context }) => context.driver.join(),
      drop: ({ context }) => context.driver.drop(),
      countAttempt: assign({ attempt: ({ context }) => context.attempt + 1 }),
      startAttempt: ({ context }) => context.driver.startAttempt(),
      timeOut: ({ context }) => context.driver.timeOut(),
      startDebounce: ({ context }) => context.driver.startTimer('debounce', context.debounce),
      startTimeout: ({ context }) => context.driver.startTimer('timeout', context.timeout),
      startBackoff: ({ context, event }) =>
        context.driver.startTimer('retry', event.type === 'retry' ? event.delay : 0),
      stopTimer: ({ context }) => context.driver.stopTimer(),
    },
  }).createMachine({
    id: 'call',
    // Not a `context` function: XState warns of one when a call is fired from a machine's action.
    context: {} as CallInput & { attempt: number },
    entry: 'takeInput',
    initial: 'fired',
    states: {
      fired: {
        always: [{ guard: 'debounces', target: 'debouncing' }, { target: 'admitting' }],
      },
      debouncing: { entry: 'startDebounce', exit: 'stopTimer', on: { elapsed: 'admitting' } },
      admitting: {
        always: [
          { guard: 'mayRun', target: 'running' },
          { guard: 'queues', target: 'queued' },
          { guard: 'joins', target: 'joined' },
          { target: 'cancelled', actions: 'drop' },
        ],
      },
      queued: { entry: 'enqueue', on: { turn: 'running' } },
      joined: { entry: 'join' },
      running: {
        entry: ['countAttempt', 'startTimeout', 'startAttempt'],
        exit: 'stopTimer',
        on: { elapsed: { actions: 'timeOut' }, retry: 'backingOff' },
      },
      backingOff: { entry: 'startBackoff', exit: 'stopTimer', on: { elapsed: 'running' } },
      succeeded: { type: 'final' },
      failed: { type: 'final' },
      cancelled: { type: 'final' },
    },
    on: { success: '.succeeded', error: '.failed', cancelled: '.cancelled' },
  })
}
