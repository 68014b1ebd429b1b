import type { Todo } from './state'
import { useTide, useValue, wrap } from './tide'
import type { TodoTide } from './tide'

function TitleEditor() {
  const { fire, set } = useTide()
  return (
    <input
      className="edit"
      aria-label="Edit todo"
      autoFocus
      value={useValue('editing.title') ?? ''}
      onChange={(event) => set('editing.title', event.target.value)}
      onBlur={() => fire('todo.saveEdit')}
      onKeyDown={({ key, nativeEvent }) => {
        if (key === 'Enter' && !nativeEvent.isComposing) fire('todo.saveEdit')
        if (key === 'Escape') fire('todo.cancelEdit')
      }}
    />
  )
}

function TodoRow({ id, todo, tide }: { id: string; todo: Todo; tide: TodoTide }) {
  const isEditing = useValue((get) => get('editing.id') === id)
  const edit = () => tide.fire('todo.startEdit', id)
  return (
    <li className={todo.done ? 'completed' : undefined}>
      {isEditing ? (
        <TitleEditor />
      ) : (
        <>
          <input
            className="toggle"
            type="checkbox"
            aria-label={todo.title}
            checked={todo.done}
            onChange={() => tide.fire('todo.toggle', id)}
          />
          <span className="title" onDoubleClick={edit}>
            {todo.title}
          </span>
          <button className="icon" aria-label={`Edit ${todo.title}`} onClick={edit}>
            ✎
          </button>
          <button
            className="icon"
            aria-label={`Delete ${todo.title}`}
            onClick={() => tide.fire('todo.destroy', id)}
          >
            ✕
          </button>
        </>
      )}
    </li>
  )
}

export const TodoItem = wrap(TodoRow, { todo: ({ id }) => ['todos', id] })
