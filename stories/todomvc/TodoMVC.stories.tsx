import type { Meta, StoryObj } from '@storybook/react-vite'
import { OrderedMap, Range } from 'immutable'
import { useState } from 'react'
import { Todo } from './state'
import { createTodoTide, TideProvider } from './tide'
import { TodoApp } from './TodoApp'

function Demo({ count }: { count: number }) {
  const [tide] = useState(() =>
    createTodoTide({
      todos: OrderedMap(Range(1, count + 1).map((n) => [`t${n}`, Todo({ title: `Task ${n}` })] as const)),
    }),
  )
  return (
    <TideProvider tide={tide}>
      <TodoApp />
    </TideProvider>
  )
}

export default { title: 'TodoMVC', component: Demo } satisfies Meta<typeof Demo>

export const App: StoryObj<typeof Demo> = { args: { count: 0 } }

export const ThousandTodos: StoryObj<typeof Demo> = { name: '1,000 todos', args: { count: 1000 } }
