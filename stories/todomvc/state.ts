import { OrderedMap, Record } from 'immutable'
import { derive } from 'tide-machine'
import type { Get } from 'tide-machine'

export const Todo = Record({ title: '', done: false }, 'Todo')
export type Todo = ReturnType<typeof Todo>

export type Filter = 'all' | 'active' | 'completed'

export const state = {
  todos: OrderedMap<string, Todo>(),
  /** The text of the input for a new todo. */
  draft: '',
  filter: 'all' as Filter,
  editing: null as { id: string; title: string } | null,
  /** The text of the export and import box. */
  transfer: '',
}
export type State = typeof state

export const totalCount = derive((get: Get<State>) => get('todos').size)

export const activeCount = derive((get: Get<State>) => get('todos').count((todo) => !todo.done))

export const visibleIds = derive((get: Get<State>) => {
  const filter = get('filter')
  return get('todos')
    .filter((todo) => filter === 'all' || todo.done === (filter === 'completed'))
    .keySeq()
    .toList()
})
