import { useTide, useValue } from './tide'

export function NewTodo() {
  const { fire } = useTide()
  const draft = useValue('draft')
  return (
    <form
      className="new-todo"
      onSubmit={(event) => {
        event.preventDefault()
        fire('todo.add')
      }}
    >
      <input
        aria-label="New todo"
        placeholder="What needs to be done?"
        autoFocus
        value={draft}
        onChange={(event) => fire('todo.type', event.target.value)}
      />
    </form>
  )
}
