import { Map } from 'immutable'
import { action, createTide } from 'tide-machine'
import type { ActionContext, Fire, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import type { ActionHandle } from 'tide-machine/react'
import { expectTypeOf, test } from 'vitest'
import { circular } from './app/circular'
import { derived } from './app/derived'
import { tide } from './app/tide'
import type { Actions } from './app/tide'

declare function typedFor<State>(): { run(data: void, context: ActionContext<State>): number }
declare const isFirst: boolean

test('a handler typed for another state does not compile', () => {
  const state = { count: 0, user: { name: '' } }
  const other = typedFor<{ title: string }>()
  const setter = (_: void, { set }: Pick<ActionContext<string[]>, 'set'>) => set([0], '')
  // @ts-expect-error nothing in common
  createTide({ state, actions: { other } })
  // @ts-expect-error a field of another type
  createTide({ state, actions: { a: typedFor<{ count: string }>() } })
  // @ts-expect-error further down
  createTide({ state, actions: { a: typedFor<{ count: number; user: { name: number } }>() } })
  // @ts-expect-error with a policy
  createTide({ state, actions: { a: { run: action({}, other.run) } } })
  // @ts-expect-error with a part of the context
  createTide({ state, actions: { a: { setter } } })
  // @ts-expect-error lazy
  createTide({ state, actions: { a: async () => other } })
  // @ts-expect-error a file
  createTide({ state: { title: '' }, actions: { todo: () => import('./app/todo') } })
})

test('a handler may know less of the state, or more, or know it better', async () => {
  const state = { count: 0, mode: 'light', user: null, items: [], byId: Map() }
  const actions = {
    loose: typedFor<unknown>(),
    part: typedFor<{ count: number }>(),
    own: typedFor<{ draft?: string }>(),
    more: typedFor<{ count: number; draft: string }>(),
    better: typedFor<{
      mode: 'light' | 'dark'
      user: { name: string } | null
      items: string[]
      byId: Map<string, number>
    }>(),
    bare: { LIMIT: 1, run: () => 1, aborts: (_: void, own: { signal: AbortSignal }) => own.signal },
  }
  expectTypeOf(createTide({ state, actions }).fire('part.run')).toEqualTypeOf<Promise<number>>()
  expectTypeOf(circular.fire('circle.read')).toEqualTypeOf<Promise<number>>()
  expectTypeOf((await circular.load('gate')).getSnapshot().context).toEqualTypeOf<{ at: number }>()
  expectTypeOf(circular.fire('lazy.reread')).toEqualTypeOf<Promise<number>>()
})

test('a handler may take its types from its own store', () => {
  expectTypeOf(derived.get('count')).toEqualTypeOf<number>()
  expectTypeOf(derived.fire('heir.read')).toEqualTypeOf<Promise<number>>()
  expectTypeOf(derived.fire('inline.read')).toEqualTypeOf<Promise<number>>()
  expectTypeOf(derived.fire('lazy.double', 2)).toEqualTypeOf<Promise<number>>()
})

test('generic code can make a store', () => {
  const part = typedFor<{ count: number }>()
  const withState = <State>(state: State) => createTide({ state, actions: { part } })
  const withActions = <Own extends Record<string, object>>(actions: Own) =>
    createTide({ state: 0, actions })
  const withOptions = <State, Own extends Record<keyof Own, object>>(
    options: TideOptions<State, Own>,
  ) => createTide(options)
  expectTypeOf(withState({ count: 1 }).get('count')).toEqualTypeOf<number>()
  expectTypeOf(withActions({}).get()).toEqualTypeOf<number>()
  expectTypeOf(withOptions({ state: 'a' }).get()).toEqualTypeOf<string>()
})

test('a union of names needs data for each of them', () => {
  const { fire } = tide
  const name = isFirst ? 'todo.load' : 'todo.plan'
  // @ts-expect-error only load takes a string
  fire(name, 'a')
  // @ts-expect-error only plan takes a number
  fire(name, 1)
  // @ts-expect-error load needs data
  fire(isFirst ? 'todo.load' : 'todo.clear')
  // @ts-expect-error the events differ
  fire(isFirst ? 'light.dim' : 'checkout.pay', { level: 1 })

  fire(name, ...(isFirst ? (['a'] as [string]) : ([1] as [number])))
  fire(name, 'a' as never)
  fire(isFirst ? 'todo.clear' : 'todo.nothing')
  const both = { level: 1, card: '' }
  fire(isFirst ? 'light.dim' : 'checkout.pay', both)
  fire<'todo.load'>('todo.load', 'a')
  const either = <Text extends string>(text: Text) =>
    fire(isFirst ? 'todo.load' : 'todo.maybe', text, { signal: AbortSignal.abort() })
  expectTypeOf(either('a')).toEqualTypeOf<Promise<number | string | undefined>>()
  expectTypeOf(fire).toEqualTypeOf<Fire<Actions>>()
})

test('so does the handle of a union of names', function useChecks() {
  const { useAction } = createHooks(tide)
  const mixed = useAction(isFirst ? 'todo.load' : 'todo.plan')
  // @ts-expect-error only load takes a string
  mixed.fire('a')
  // @ts-expect-error only plan takes a number
  mixed.submit(1)
  mixed.fire(...(isFirst ? (['a'] as [string]) : ([1] as [number])))
  useAction(isFirst ? 'todo.clear' : 'todo.nothing').fire()
  const alike = useAction(isFirst ? 'todo.load' : 'travel.pay')
  expectTypeOf(alike).toExtend<ActionHandle<[string]>>()
  const wider = useAction(isFirst ? 'todo.load' : 'todo.maybe')
  expectTypeOf(wider).toExtend<ActionHandle<[string]>>()
  ;['a'].map((text) => wider.fire(text))
})

test('data keeps its literals, callbacks and checks', () => {
  type Sort = { by: 'name' | 'age'; done?: (count: number) => void }
  const list = { sort: (sort: Sort) => sort, resort: (sort: Sort) => sort }
  const { fire } = createTide({ state: 0, actions: { list } })
  fire('list.sort', { by: 'age', done: (count) => expectTypeOf(count).toEqualTypeOf<number>() })
  fire(isFirst ? 'list.sort' : 'list.resort', { by: 'age', done: (count) => count + 1 })
  // @ts-expect-error no such field
  fire('list.sort', { by: 'age', dnoe: 1 })
})
