import { Component, createRef } from 'react'
import type { ComponentProps } from 'react'
import { createHooks } from 'tide-machine/react'
import { expectTypeOf, test } from 'vitest'
import type { Todo } from './app/state'
import { tide } from './app/tide'
import type { AppTide } from './app/tide'

const { TideProvider, useTide, useValue, useAction, useFlow, wrap } = createHooks(tide)

function Row(props: { id: string; todo: Todo; count: number; tide: AppTide }) {
  return props.id
}

test('hooks are inferred', function useChecks() {
  expectTypeOf(createHooks<AppTide>().useTide()).toEqualTypeOf<AppTide>()
  expectTypeOf(useTide()).toEqualTypeOf<AppTide>()
  expectTypeOf(useValue(['todos', 'a', 'title'])).toEqualTypeOf<string | undefined>()
  expectTypeOf(
    useValue(
      (get) => get('words'),
      (a, b) => a.length === b.length,
    ),
  ).toEqualTypeOf<string[]>()
  expectTypeOf(useValue('words', (a, b) => a.length === b.length)).toEqualTypeOf<string[]>()
  expectTypeOf(useAction('todo.load').data).toEqualTypeOf<number | undefined>()
  expectTypeOf(useAction('todo.load', 1).fire('a')).toEqualTypeOf<Promise<number>>()
  expectTypeOf(useFlow('checkout').value).toEqualTypeOf<'cart' | 'paying'>()
  expectTypeOf(useFlow('light', (snapshot) => snapshot.context.level)).toEqualTypeOf<number>()
  void (<TideProvider tide={tide} />)
})

test('mistakes with hooks do not compile', function useChecks() {
  // @ts-expect-error no such path
  useValue('cont')
  // @ts-expect-error no such action
  useAction('todo.lod')
  // @ts-expect-error wrong data
  useAction('todo.load').fire(1)
  // @ts-expect-error no machine
  useFlow('todo')
})

test('bound props vanish from a wrapped component', () => {
  const Bound = wrap(Row, { todo: (props) => ['todos', props.id], count: true })
  expectTypeOf<keyof ComponentProps<typeof Bound>>().toEqualTypeOf<'id'>()
  void (<Bound id="a" />)
  // @ts-expect-error id is still needed
  void (<Bound />)
  // @ts-expect-error count is bound
  void (<Bound id="a" count={1} />)
  const Unbound = wrap(Row)
  // @ts-expect-error nothing is bound
  void (<Unbound id="a" />)
  expectTypeOf<keyof ComponentProps<typeof Unbound>>().toEqualTypeOf<'id' | 'todo' | 'count'>()
})

test('a binding may ask for a prop of its own, and read the state', () => {
  const Title = (props: { title?: string }) => props.title
  const Bound = wrap(Title, { title: ({ at }: { at: number }) => ['rows', at, 'title'] })
  void (<Bound at={1} />)
  // @ts-expect-error at is needed
  void (<Bound />)
  wrap(Title, { title: (_, get) => ['rows', get('count'), 'title'] })
})

test('a mapper takes the bound value and gives the prop', () => {
  wrap(Row, { count: 'words' }, { count: (words) => words.length })
  wrap(Row, { count: (props) => ['todos', props.id] }, { count: (todo) => todo?.tags.size ?? 0 })
  // @ts-expect-error wrong result
  wrap(Row, { count: 'words' }, { count: (words) => words.join() })
  // @ts-expect-error not bound
  wrap(Row, { count: 'count' }, { id: () => '' })
})

test('mistakes in bindings do not compile', () => {
  // @ts-expect-error no such path
  wrap(Row, { count: 'cont' })
  // @ts-expect-error no such path from a function
  wrap(Row, { todo: (props) => ['todoss', props.id] })
  // @ts-expect-error no such path by the prop's name
  wrap(Row, { todo: true })
  // @ts-expect-error wrong type
  wrap(Row, { count: 'mode' })
  // @ts-expect-error no such prop
  wrap(Row, { cont: 'count' })
})

test('a class keeps its ref', () => {
  class Box extends Component<{ count: number }> {}
  const Bound = wrap(Box, { count: true })
  void (<Bound ref={createRef<Box>()} />)
  // @ts-expect-error wrong instance
  void (<Bound ref={createRef<HTMLElement>()} />)
})
