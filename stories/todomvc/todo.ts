import { activeCount, Todo } from './state'
import type { Context } from './tide'

export function type(text: string, { set }: Context) {
  set('draft', text)
}

export function add(_: void, { get, set, batch }: Context) {
  const title = get('draft').trim()
  if (!title) return
  batch(() => {
    set(['todos', crypto.randomUUID()], Todo({ title }))
    set('draft', '')
  })
}

export function toggle(id: string, { set }: Context) {
  set(['todos', id, 'done'], (done) => !done)
}

export function toggleAll(_: void, { get, set }: Context) {
  const done = get(activeCount) > 0
  set('todos', (todos) => todos.map((todo) => todo.set('done', done)))
}

export function destroy(id: string, { remove }: Context) {
  remove(['todos', id])
}

export function clearCompleted(_: void, { set }: Context) {
  set('todos', (todos) => todos.filter((todo) => !todo.done))
}

export function startEdit(id: string, { get, set }: Context) {
  set('editing', { id, title: get(['todos', id, 'title']) ?? '' })
}

export function cancelEdit(_: void, { set }: Context) {
  set('editing', null)
}

export function saveEdit(_: void, { get, set, remove, batch }: Context) {
  const editing = get('editing')
  if (!editing) return
  const title = editing.title.trim()
  batch(() => {
    if (title) set(['todos', editing.id], (todo) => todo?.set('title', title))
    else remove(['todos', editing.id])
    set('editing', null)
  })
}
