import type { Map } from 'immutable'
import { PureComponent } from 'react'
import {
  Actions,
  Component,
  curry,
  init,
  initActions,
  logging,
  Tide,
  wrap,
} from 'tide-machine/classic'
import type { FireContext, StateMiddleware, TideProp } from 'tide-machine/classic'
import { createHooks } from 'tide-machine/react'
import { expectTypeOf, test } from 'vitest'

interface State {
  cart: Map<string, number>
  user: { name: string }
}
interface Instances {
  user: UserActions
}

class UserActions extends Actions<State['user'], State, Instances> {
  override namespace = ['user']
  rename(name: string) {
    this.mutate('name', name, { immediate: true })
    return this.get('name')
  }
}

const order = {
  place: async (count: number, { get }: FireContext<State>) => get('user.name').repeat(count),
}
const modules = { order, lazy: async () => ({ ping: () => 1 }) }
type AppTide = Tide<State, Instances, typeof modules>
const tide: AppTide = new Tide()

test('a typed tide infers paths, instances and fires', function useChecks() {
  initActions(tide, { user: UserActions })
  init(tide, modules, [(handler) => (data, context) => handler(data, context)])
  logging(tide, { state: true })
  tide.addMiddleware(((next) => next) satisfies StateMiddleware<State>)
  tide.mutate(
    ['cart', 'tea'],
    (count) => expectTypeOf(count).toEqualTypeOf<number | undefined>() && 1,
  )

  expectTypeOf(tide.state).toEqualTypeOf<State>()
  expectTypeOf(tide.get('cart.tea')).toEqualTypeOf<number | undefined>()
  expectTypeOf(tide.getActions('user').rename('Ada')).toEqualTypeOf<string>()
  expectTypeOf(tide.actions.user.getState()).toEqualTypeOf<{ name: string }>()
  expectTypeOf(tide.actions.user.getGlobal('cart')).toEqualTypeOf<State['cart']>()
  expectTypeOf(tide.actions.user.getActions()).toEqualTypeOf<Instances>()
  expectTypeOf(tide.fire('order.place', 2)).toEqualTypeOf<Promise<string>>()
  expectTypeOf(tide.fire('lazy.ping')).toEqualTypeOf<Promise<number>>()
  expectTypeOf(createHooks(tide.store).useValue('user.name')).toEqualTypeOf<string>()
})

test('an untyped tide takes any path and name, and gives unknown', () => {
  const loose = new Tide()
  initActions(loose, { user: UserActions })
  init(loose, modules)
  loose.setState('text')
  loose.mutate('a.b', 1)
  expectTypeOf(loose.get('a.b')).toBeUnknown()
  expectTypeOf(loose.fire('any.name', 1)).toEqualTypeOf<Promise<unknown>>()
})

test('mistakes do not compile', () => {
  const { set } = {} as FireContext<State>
  set('user.name')('Ada')
  // @ts-expect-error wrong value
  set('user.name')(1)
  // @ts-expect-error no such path
  tide.get('user.nmae')
  // @ts-expect-error wrong value
  tide.mutate('user.name', 1)
  // @ts-expect-error not below the namespace
  tide.actions.user.get('cart')
  // @ts-expect-error wrong value
  tide.actions.user.mutateGlobal('cart.tea', 'one')
  // @ts-expect-error no such class
  tide.getActions('usr')
  // @ts-expect-error a class is missing
  initActions(tide, {})
  // @ts-expect-error no such action
  tide.fire('order.plcae', 1)
  // @ts-expect-error wrong data
  tide.fire('order.place', 'two')
  // @ts-expect-error a store is no Tide
  init(tide.store)
})

class Badge extends PureComponent<{
  label: string
  size: number
  count: number
  tide: TideProp<AppTide>
}> {
  static defaultProps = { size: 1 }
  override render() {
    expectTypeOf(this.props.tide.actions.user).toEqualTypeOf<UserActions>()
    expectTypeOf(this.props.tide.fire('lazy.ping')).toEqualTypeOf<Promise<number>>()
    return null
  }
}

test('wrap makes bound props optional and checks mappers', () => {
  const Wrapped = wrap(
    Badge,
    { count: 'cart', impure: true, tide },
    { count: (cart: State['cart']) => cart.size },
  )
  void (<Wrapped label="Cart" />)
  void (<Wrapped label="Cart" count={2} />)
  wrap(Badge, { label: (state: State, options: { key: string }) => [state.user.name, options.key] })
  // @ts-expect-error an unbound prop is missing
  void (<Wrapped />)
  // @ts-expect-error wrong own prop
  void (<Wrapped label="Cart" count="2" />)
  // @ts-expect-error no binding
  wrap(Badge, { count: 5 })
  // @ts-expect-error the mapper's result does not fit the prop
  wrap(Badge, { count: 'cart' }, { count: () => 'two' })
})

test('Component takes bindings, and its child says what they hold', () => {
  void (
    <Component
      tide={tide}
      cart
      name="user.name"
      id={['user', 0]}
      at={(state: State) => state.user.name}
    >
      {({ name }: { name: string }) => name}
    </Component>
  )
  void (<Component cart>{({ cart }) => expectTypeOf(cart).toBeUnknown() && null}</Component>)
  // @ts-expect-error no binding
  void (<Component cart={5}>{() => null}</Component>)
  // @ts-expect-error the child must be a function
  void (<Component>text</Component>)
})

test('curry keeps the types of what is left', () => {
  const repeat = (text: string, count: number) => text.repeat(count)
  expectTypeOf(curry(repeat)('a')(2)).toEqualTypeOf<string>()
  expectTypeOf(curry(repeat, 'a')(2)).toEqualTypeOf<string>()
  expectTypeOf(curry(repeat, 'a', 2)).toEqualTypeOf<string>()
  // @ts-expect-error wrong argument
  curry(repeat, 'a')('b')
})

test('a mapper may supply a prop that is not bound, and a binding function may give true', () => {
  const Labelled = wrap(Badge, { count: () => true }, { label: () => 'Cart' })
  void (<Labelled />)
  // @ts-expect-error the result does not fit the prop
  wrap(Badge, {}, { label: () => 5 })
})
