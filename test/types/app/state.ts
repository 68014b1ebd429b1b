import { List, Map, OrderedMap, Record, Set } from 'immutable'

export const Todo = Record({ title: '', done: false, tags: List<string>() })
export type Todo = ReturnType<typeof Todo>

export interface Tree {
  name: string
  children: Tree[]
}

export const state = {
  count: 0,
  todos: OrderedMap<string, Todo>(),
  byNumber: Map<number, { label: string }>(),
  bySize: Map<'small' | 'large', number>(),
  fields: Map({ age: 1, name: 'a' }),
  rows: List<Todo>(),
  picked: Set<string>(),
  user: null as { name: string; address?: { city: string } } | null,
  words: [] as string[],
  pair: ['a', 1] as [string, number],
  prices: {} as { [sku: string]: number },
  tree: { name: '', children: [] } as Tree,
  mode: 'light' as 'light' | 'dark',
  born: new Date(),
  'a.b': true,
}
export type State = typeof state
