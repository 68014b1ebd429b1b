// A lazy module: this file is a chunk of its own, fetched at its first fire.
import { Todo } from './state'
import type { Context } from './tide'

export function exportList(_: void, { get, set }: Context) {
  const todos = get('todos').valueSeq().toArray()
  set('transfer', JSON.stringify(todos, null, 2))
}

/** Adds the todos of the box to the list, all of them or none, and returns how many. */
export function importList(_: void, { get, set, batch }: Context) {
  const todos = parse(get('transfer'))
  batch(() => {
    for (const todo of todos) set(['todos', crypto.randomUUID()], todo)
    set('transfer', '')
  })
  return todos.length
}

function parse(text: string): Todo[] {
  let items: unknown
  try {
    // `trim` also drops a byte-order mark.
    items = JSON.parse(text.trim())
  } catch (cause) {
    throw new Error('This is not JSON. Paste an exported list.', { cause })
  }
  if (!Array.isArray(items)) throw new Error('This is not a list. Paste an exported list.')
  return items.map((item: { title?: unknown; done?: unknown } | null, index) => {
    const { title, done = false } = item ?? {}
    if (typeof title !== 'string' || !title.trim() || typeof done !== 'boolean') {
      throw new Error(`Item ${index + 1} needs a "title", and "done" must be true or false.`)
    }
    return Todo({ title: title.trim(), done })
  })
}
