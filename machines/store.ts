import { assign, setup, stopChild } from 'xstate'
import type { AnyActorLogic, AnyActorRef } from 'xstate'

export interface StoreContext<State = unknown> {
  /** The whole tree. */
  state: State
  /** How many writes the store has taken. */
  revision: number
}

/**
 * A write arrives with the tree it leads to. Updaters run before it is sent, because a throw
 * inside `assign` would stop the store for good.
 */
export interface WriteEvent {
  type: 'tide.write'
  kind: string
  path: readonly (string | number)[]
  /** The action whose handler wrote, if one did. */
  action: string | undefined
  state: unknown
}

export interface SpawnEvent {
  type: 'tide.spawn'
  id: string
  logic: AnyActorLogic
  input?: unknown
  /** Gets the child before it starts. Must not throw. */
  adopt: (child: AnyActorRef) => void
}

// The prefix keeps these apart from whatever a module sends to its parent.
export type StoreEvent =
  | WriteEvent
  | SpawnEvent
  | { type: 'tide.dismiss'; child: AnyActorRef }
  | { type: 'tide.rewind' | 'tide.resume' }
  | { type: 'xstate.error.actor.*' }

/** The context after a write. */
export function commit({ revision }: StoreContext, { state }: WriteEvent): StoreContext {
  return { state, revision: revision + 1 }
}

/** The root actor: it holds the tree and is the parent of every module. */
export const storeMachine = setup({
  types: {} as { context: StoreContext; events: StoreEvent; input: { state: unknown } },
  actions: {
    // Each cast holds because the chart uses the action for that one event.
    commit: assign(({ context, event }) => commit(context, event as WriteEvent)),
    spawnChild: assign(({ event, spawn }) => {
      const { id, logic, input, adopt } = event as SpawnEvent
      // XState's types allow an id only for logic that the chart declares; its runtime for any.
      adopt(spawn(logic, { id: id as never, input }))
      return {}
    }),
    stopChild: stopChild(({ event }) => (event as { child: AnyActorRef }).child),
  },
}).createMachine({
  id: 'store',
  context: ({ input }) => ({ state: input.state, revision: 0 }),
  initial: 'live',
  states: {
    live: { on: { 'tide.write': { actions: 'commit' }, 'tide.rewind': 'rewound' } },
    // A debugging tool shows an earlier tree. Writes still land in the context.
    rewound: { on: { 'tide.write': { actions: 'commit' }, 'tide.resume': 'live' } },
  },
  on: {
    'tide.spawn': { actions: 'spawnChild' },
    'tide.dismiss': { actions: 'stopChild' },
    // Taking the event is what keeps a crashed child from stopping the store.
    'xstate.error.actor.*': {},
  },
})
