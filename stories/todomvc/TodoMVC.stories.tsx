import type { Meta, StoryObj } from '@storybook/react-vite'
import { OrderedMap, Range } from 'immutable'
import { Workbench } from '../shared/Workbench'
import { Todo } from './state'
import { createTodoTide, TideProvider } from './tide'
import { TodoApp } from './TodoApp'

function tasks(count: number) {
  return OrderedMap(
    Range(1, count + 1).map((n) => [`t${n}`, Todo({ title: `Task ${n}` })] as const),
  )
}

function Demo({ count }: { count: number }) {
  return (
    <Workbench create={(options) => createTodoTide({ todos: tasks(count) }, options)}>
      {(tide) => (
        <TideProvider tide={tide}>
          <TodoApp />
        </TideProvider>
      )}
    </Workbench>
  )
}

export default { title: 'TodoMVC', component: Demo } satisfies Meta<typeof Demo>

export const App: StoryObj<typeof Demo> = { args: { count: 0 } }

export const ThousandTodos: StoryObj<typeof Demo> = { name: '1,000 todos', args: { count: 1000 } }
