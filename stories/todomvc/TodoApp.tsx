import type { UndoHistory } from 'tide-machine/history'
import { Footer } from './Footer'
import { NewTodo } from './NewTodo'
import { useRoutes } from './routes'
import { Saving } from './Saving'
import { totalCount } from './state'
import { useValue } from './tide'
import { TodoList, ToggleAll } from './TodoList'
import { TransferBox } from './TransferBox'
import { useUndoKeys } from './undoKeys'
import './todomvc.css'

export function TodoApp({ history, isSaved }: { history: UndoHistory; isSaved: boolean }) {
  useRoutes()
  useUndoKeys(history)
  const hasTodos = useValue((get) => get(totalCount) > 0)
  return (
    <main className="todomvc">
      <h1>todos</h1>
      {isSaved && <Saving />}
      <section className="sheet">
        <NewTodo />
        {hasTodos && (
          <>
            <ToggleAll />
            <TodoList />
          </>
        )}
        <Footer history={history} />
      </section>
      <p className="hint muted">
        Double-click a todo to edit it.
        {isSaved && ' Your list is saved, and stays in step across tabs.'}
      </p>
      <TransferBox />
    </main>
  )
}
