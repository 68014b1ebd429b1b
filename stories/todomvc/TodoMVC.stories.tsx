import type { Meta, StoryObj } from '@storybook/react-vite'
import { OrderedMap, Range } from 'immutable'
import { Workbench } from '../shared/Workbench'
import { Todo } from './state'
import { createTodos, TideProvider } from './tide'
import { TodoApp } from './TodoApp'

function tasks(count: number) {
  return OrderedMap(
    Range(1, count + 1).map((n) => [`t${n}`, Todo({ title: `Task ${n}` })] as const),
  )
}

function Demo({ count, isSaved }: { count: number; isSaved: boolean }) {
  return (
    <Workbench create={(options) => createTodos({ todos: tasks(count) }, options)}>
      {({ store, history }) => (
        <TideProvider tide={store}>
          <TodoApp history={history} isSaved={isSaved} />
        </TideProvider>
      )}
    </Workbench>
  )
}

export default { title: 'TodoMVC', component: Demo } satisfies Meta<typeof Demo>

export const App: StoryObj<typeof Demo> = { args: { count: 0, isSaved: true } }

export const ThousandTodos: StoryObj<typeof Demo> = {
  name: '1,000 todos',
  args: { count: 1000, isSaved: false },
}
