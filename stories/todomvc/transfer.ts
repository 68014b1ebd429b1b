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
  // What a program puts in place of bytes that it read in the wrong encoding.
  const damaged = text.split('\n').findIndex((line) => line.includes('\uFFFD'))
  if (damaged >= 0) {
    throw new Error(
      `Line ${damaged + 1} has a lost character (\uFFFD). Open the file in its own encoding, and copy it again.`,
    )
  }
  let items: unknown
  try {
    // `trim` also drops a byte-order mark.
    items = JSON.parse(text.trim())
  } catch (cause) {
    const why = cause instanceof Error ? cause.message : cause
    throw new Error(`This is not JSON: ${why}. Paste an exported list.`, { cause })
  }
  if (!Array.isArray(items)) throw new Error('This is not a list. Paste an exported list.')
  return items.map(toTodo)
}

function toTodo(item: { title?: unknown; done?: unknown } | null, index: number): Todo {
  const { title, done = false } = item ?? {}
  // A title is one line, so line breaks and other control characters become spaces.
  const line = typeof title === 'string' && title.replace(/\p{Cc}+/gu, ' ').trim()
  if (!line) throw new Error(`Item ${index + 1} needs a "title" with some text.`)
  if (typeof done !== 'boolean') {
    throw new Error(`Item ${index + 1} has "done": ${JSON.stringify(done)}. Use true or false.`)
  }
  return Todo({ title: line, done })
}
