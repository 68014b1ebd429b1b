import { action, createTide, isCancelled } from 'tide-machine'
import type { ActionContext, ActionName, CancelReason, Middleware } from 'tide-machine'
import { expectTypeOf, test } from 'vitest'
import type { State } from './app/state'
import { tide } from './app/tide'
import type { Actions, AppTide, Context } from './app/tide'
import { search } from './app/todo'

const { fire } = tide
declare const context: Context

test('results are inferred, for lazy and promised modules too', () => {
  expectTypeOf(tide).toEqualTypeOf<AppTide>()
  expectTypeOf(fire('todo.load', 'a')).toEqualTypeOf<Promise<number>>()
  expectTypeOf(fire('todo.clear')).toEqualTypeOf<Promise<void>>()
  expectTypeOf(fire('todo.nothing')).toEqualTypeOf<Promise<boolean>>()
  expectTypeOf(fire('todo.maybe')).toEqualTypeOf<Promise<string | undefined>>()
  expectTypeOf(fire('promised.ping')).toEqualTypeOf<Promise<'pong'>>()
  expectTypeOf(fire('todo.parse', '1')).toEqualTypeOf<Promise<unknown>>()
  expectTypeOf(tide.status('todo.load').data).toEqualTypeOf<number | undefined>()
  fire('todo.clear', undefined, { signal: AbortSignal.abort() })
})

test('modules that return each other’s fires keep exact types', async () => {
  type Booking = { nights: number; loaded: number }
  expectTypeOf(fire('travel.book', { nights: 2 })).toEqualTypeOf<Promise<Booking>>()
  expectTypeOf(fire('todo.plan', 2)).toEqualTypeOf<Promise<Booking>>()
  expectTypeOf(fire('todo.reload')).toEqualTypeOf<Promise<number>>()
  expectTypeOf(fire('todo.search', { text: 'a' })).toEqualTypeOf<Promise<number[]>>()
  expectTypeOf((await fire('travel.pay', 'a')).value).toEqualTypeOf<'on' | 'off'>()
  expectTypeOf(context.tide.fire('todo.plan', 2)).toEqualTypeOf<Promise<Booking>>()
})

test('a result that depends on itself is a compile error, until it is written down', () => {
  type Own = ActionContext<number, typeof actions>
  // @ts-expect-error implicitly has return type 'any'
  function silent(_: void, { fire }: Own) {
    return fire('loop.silent')
  }
  function declared(n: number, { fire }: Own): Promise<string> | string {
    return n ? fire('loop.declared', n - 1) : ''
  }
  const actions = { loop: { silent, declared } }
  const store = createTide({ state: 0, actions })
  expectTypeOf(store.fire('loop.declared', 1)).toEqualTypeOf<Promise<string>>()
})

test('a machine’s events are its actions', async () => {
  expectTypeOf((await fire('light.toggle')).context).toEqualTypeOf<{ level: number }>()
  expectTypeOf((await fire('checkout.pay', { card: '1' })).value).toEqualTypeOf<'cart' | 'paying'>()
  expectTypeOf((await tide.load('checkout')).getSnapshot().value).toEqualTypeOf<'cart' | 'paying'>()
  fire('light.dim', { level: 1 })
  fire('light.bulb.swap')
  fire('light.bulb.swap', { watts: 40 })
})

test('ActionName lists what can be fired', () => {
  expectTypeOf<
    Extract<ActionName<Actions>, `${'light' | 'travel'}.${string}` | 'todo.LIMIT'>
  >().toEqualTypeOf<
    'light.toggle' | 'light.dim' | 'light.bulb.swap' | 'travel.book' | 'travel.pay'
  >()
})

test('mistakes do not compile', () => {
  // @ts-expect-error no such action
  fire('todo.lod', 'a')
  // @ts-expect-error no such module
  fire('todos.load', 'a')
  // @ts-expect-error no such action in a lazy module
  context.fire('travel.bok', { nights: 2 })
  // @ts-expect-error no function
  fire('todo.LIMIT')
  // @ts-expect-error no dot
  fire('todo')
  // @ts-expect-error missing data
  fire('todo.load')
  // @ts-expect-error wrong data
  fire('travel.book', { nights: '2' })
  // @ts-expect-error takes no data
  fire('todo.clear', 1)
  // @ts-expect-error no such event
  fire('checkout.refund')
  // @ts-expect-error missing field
  fire('checkout.pay', {})
  // @ts-expect-error the event has no fields
  fire('light.toggle', { level: 1 })
  // @ts-expect-error in cancel
  tide.cancel('todo.lod')
  // @ts-expect-error in status
  tide.status('todo.lod')
  // @ts-expect-error in load
  tide.load('travle')
  // @ts-expect-error in restart
  tide.restart('travle')
  // @ts-expect-error no such state
  tide.reset({ count: 1 })
  // @ts-expect-error no such mode
  action({ concurrency: 'newest' }, () => {})
  // @ts-expect-error the data has no such field
  action({ key: (data) => data.id }, (data: { name: string }) => data)
})

test('a context without modules fires any name, for unknown', () => {
  const loose = null as unknown as ActionContext<State>
  expectTypeOf(loose.fire('any.thing', 1)).toEqualTypeOf<Promise<unknown>>()
  expectTypeOf(loose.get('count')).toEqualTypeOf<number>()
})

test('an action stays a callable handler, and the other helpers are typed', () => {
  expectTypeOf(search({ text: '' }, context)).toEqualTypeOf<Promise<number[]>>()
  const plain = createTide({ state: 0, actions: { a: { run: action({}, () => 1) } } })
  expectTypeOf(plain.fire('a.run')).toEqualTypeOf<Promise<number>>()
  const pass: Middleware = (handler) => (data, own) => handler(data, own)
  createTide({ state: 0, middleware: [pass] }).cancel()
  const error: unknown = null
  if (isCancelled(error)) expectTypeOf(error.reason).toEqualTypeOf<CancelReason>()
  expectTypeOf(tide.actor.getSnapshot().context.state).toEqualTypeOf<State>()
})
