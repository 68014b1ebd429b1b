import { createTide, flow, query, type ActionContext, type Tide } from 'tide-machine'
import { expectTypeOf, test } from 'vitest'
import { setup } from 'xstate'

const state = { count: 0 }
type State = typeof state

const upload = setup({
  types: { input: {} as { id: string }, emitted: {} as { type: 'sent'; bytes: number } },
}).createMachine({})
const plain = { counter: { add: (by: number) => by }, upload }
const keyed = {
  ...plain,
  posts: { list: query({}, async (filter: { page: number }) => [filter.page]) },
  uploads: flow(upload, { key: ({ id }) => id }),
}

test('a store stands where fewer of its modules are known, or none', () => {
  const tide = createTide({ state, actions: keyed })
  expectTypeOf(tide).toExtend<Tide<State>>()
  expectTypeOf(tide).toExtend<Tide<State, typeof plain>>()
  expectTypeOf(createTide({ state, actions: plain })).toExtend<Tide<State>>()
  expectTypeOf(createTide({ state, actions: plain })).toExtend<Tide<State, Record<never, never>>>()
  expectTypeOf(tide).not.toExtend<Tide<{ count: string }>>()
})

test('a context with modules and one without stand for each other', () => {
  type Full = ActionContext<State, typeof plain>
  expectTypeOf<Full>().toExtend<ActionContext<State>>()
  expectTypeOf<ActionContext<State>>().toExtend<Full>()
})
