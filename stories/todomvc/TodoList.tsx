import { is } from 'immutable'
import { activeCount, visibleIds } from './state'
import { useTide, useValue } from './tide'
import { TodoItem } from './TodoItem'

export function ToggleAll() {
  const { fire } = useTide()
  return (
    <input
      className="toggle-all"
      type="checkbox"
      aria-label="Mark all as complete"
      checked={useValue((get) => get(activeCount) === 0)}
      onChange={() => fire('todo.toggleAll')}
    />
  )
}

export function TodoList() {
  // Compared by value, so the list renders only when rows come or go.
  const ids = useValue(visibleIds, is)
  return (
    <ul className="todo-list" aria-label="Todos">
      {ids.toArray().map((id) => (
        <TodoItem key={id} id={id} />
      ))}
    </ul>
  )
}
