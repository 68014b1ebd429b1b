import { Record } from 'immutable'
import { createTide, derive } from 'tide-machine'
import type { Get, Path, Selector, Tide, ValueAt } from 'tide-machine'
import { expectTypeOf, test } from 'vitest'
import type { State, Todo, Tree } from './app/state'
import { tide } from './app/tide'

const { get, set, remove, subscribe } = tide
declare const id: string
declare const index: number

test('a read has the exact type', () => {
  expectTypeOf(get()).toEqualTypeOf<State>()
  expectTypeOf(get([])).toEqualTypeOf<State>()
  expectTypeOf(get('count')).toEqualTypeOf<number>()
  expectTypeOf(get('mode')).toEqualTypeOf<'light' | 'dark'>()
  expectTypeOf(get(['a.b'])).toEqualTypeOf<boolean>()
  expectTypeOf(get('pair.1')).toEqualTypeOf<number>()
  expectTypeOf(get(['pair', 0])).toEqualTypeOf<string>()
  expectTypeOf(get('fields.age')).toEqualTypeOf<number>()
  expectTypeOf<ValueAt<State, 'tree.name'>>().toEqualTypeOf<string>()
})

test('a step that may find nothing adds undefined', () => {
  expectTypeOf(get(['todos', id])).toEqualTypeOf<Todo | undefined>()
  expectTypeOf(get(['todos', 5, 'done'])).toEqualTypeOf<boolean | undefined>()
  expectTypeOf(get('todos.a.title')).toEqualTypeOf<string | undefined>()
  expectTypeOf(get(`todos.${id}.title`)).toEqualTypeOf<string | undefined>()
  expectTypeOf(get(`rows.${index}.tags.0`)).toEqualTypeOf<string | undefined>()
  expectTypeOf(get(['rows', index, 'title'])).toEqualTypeOf<string | undefined>()
  expectTypeOf(get('byNumber.5.label')).toEqualTypeOf<string | undefined>()
  expectTypeOf(get(['byNumber', index, 'label'])).toEqualTypeOf<string | undefined>()
  expectTypeOf(get('bySize.small')).toEqualTypeOf<number | undefined>()
  expectTypeOf(get('words.0')).toEqualTypeOf<string | undefined>()
  expectTypeOf(get(['prices', id])).toEqualTypeOf<number | undefined>()
  expectTypeOf(get('user.name')).toEqualTypeOf<string | undefined>()
  expectTypeOf(get('user.address.city')).toEqualTypeOf<string | undefined>()
})

test('recursive types and a Record at the root work', () => {
  expectTypeOf(get('tree.children.0.children.1.children.2')).toEqualTypeOf<Tree | undefined>()
  const store = createTide({ state: Record({ inner: Record({ n: 1 })() })() })
  expectTypeOf(store.get('inner.n')).toEqualTypeOf<number>()
  // @ts-expect-error a method is no field
  store.get('inner.toJS')
})

test('a path built at run time gives unknown', () => {
  expectTypeOf(get(id)).toBeUnknown()
  expectTypeOf(get([] as (string | number)[])).toBeUnknown()
  expectTypeOf(get(['tree', id])).toBeUnknown()
  expectTypeOf((tide as unknown as Tide).get('any.thing')).toBeUnknown()
  set(id, 5)
  set(id, (value) => expectTypeOf(value).toBeUnknown())
})

test('a typo does not compile', () => {
  // @ts-expect-error at the root
  get('cont')
  // @ts-expect-error in a Record
  get(['todos', id, 'titel'])
  // @ts-expect-error in a nullable object
  get('user.nam')
  // @ts-expect-error through a primitive
  get('count.value')
  // @ts-expect-error no index
  get('rows.first')
  // @ts-expect-error no key of this Map
  get('bySize.huge')
  // @ts-expect-error no number
  get('byNumber.x')
  // @ts-expect-error no field of this Map
  get('fields.agee')
  // @ts-expect-error into a Date
  get('born.getTime')
  // @ts-expect-error past a tuple's end
  get('pair.2')
  // @ts-expect-error a key with a dot needs the array
  get('a.b')
  // @ts-expect-error one member of a union
  get(id as 'count' | 'cont')
  // @ts-expect-error in remove
  remove('todoss.a')
  // @ts-expect-error in subscribe
  subscribe('cont', () => {})
  // @ts-expect-error in set
  set('cont', 1)
})

test('a write takes the type at its path', () => {
  set('mode', 'dark')
  set('mode', () => 'dark')
  set('user', null)
  set('user.address', undefined)
  set('count', (count) => count + 1)
  set(['todos', id, 'done'], (done) => !done)
  set(['todos', id], (todo) => todo?.set('done', true))
  set('count')(2)
  // @ts-expect-error wrong value
  set('count', 'one')
  // @ts-expect-error wrong literal
  set('mode', 'blue')
  // @ts-expect-error wrong result
  set('count', () => 'one')
  // @ts-expect-error wrong value for the setter
  set('count')('one')
  // @ts-expect-error only a read may be missing
  set(['todos', id, 'title'], undefined)
})

test('selectors, derived values and listeners are inferred', () => {
  const double = derive((read: Get<State>) => read('count') * 2)
  expectTypeOf(get(double)).toEqualTypeOf<number>()
  expectTypeOf(get((read) => [read(double), read('mode')] as const)).toEqualTypeOf<
    readonly [number, 'light' | 'dark']
  >()
  subscribe('user.name', (name, previous) => {
    expectTypeOf([name, previous]).toEqualTypeOf<(string | undefined)[]>()
  })
  subscribe(double, (value) => expectTypeOf(value).toEqualTypeOf<number>())
  subscribe(
    (read) => read('words'),
    (value) => expectTypeOf(value).toEqualTypeOf<string[]>(),
  )
})

test("a path leads into JavaScript's own Map", () => {
  const store = createTide({ state: { users: new Map<number, { name: string }>() } })
  expectTypeOf(store.get(['users', index, 'name'])).toEqualTypeOf<string | undefined>()
  expectTypeOf(store.get('users.size')).toEqualTypeOf<number>()
  store.set('users.5', { name: 'Ada' })
  // @ts-expect-error no key of this Map
  store.get('users.first')
  // @ts-expect-error the size is no entry
  store.set('users.size', 1)
})

test('a selector or a path may be generic, or have its type written', () => {
  expectTypeOf(get<number>((read) => read('count'))).toEqualTypeOf<number>()
  expectTypeOf(get<'count'>('count')).toEqualTypeOf<number>()
  const select = <Picker extends Selector<State, number>>(picker: Picker) => get(picker)
  expectTypeOf(select((read) => read('count'))).toEqualTypeOf<number>()
  expectTypeOf(get(id as Path)).toBeUnknown()
})
