import { Footer } from './Footer'
import { NewTodo } from './NewTodo'
import { useRoutes } from './routes'
import { totalCount } from './state'
import { useValue } from './tide'
import { TodoList, ToggleAll } from './TodoList'
import { TransferBox } from './TransferBox'
import './todomvc.css'

export function TodoApp() {
  useRoutes()
  const hasTodos = useValue((get) => get(totalCount) > 0)
  return (
    <main className="todomvc">
      <h1>todos</h1>
      <section className="sheet">
        <NewTodo />
        {hasTodos && (
          <>
            <ToggleAll />
            <TodoList />
            <Footer />
          </>
        )}
      </section>
      <p className="hint muted">Double-click a todo to edit it.</p>
      <TransferBox />
    </main>
  )
}
