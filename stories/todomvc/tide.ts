import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { createHistory } from 'tide-machine/history'
import type { UndoHistory } from 'tide-machine/history'
import { createHooks } from 'tide-machine/react'
import { state } from './state'
import type { State } from './state'
import { timing } from './timing'
import * as todo from './todo'

const actions = { todo, transfer: () => import('./transfer') }

export type Context = ActionContext<State, typeof actions>
export type TodoTide = Tide<State, typeof actions>

export function createTodos(
  first: Partial<State>,
  options?: Pick<TideOptions, 'inspect'>,
): { store: TodoTide; history: UndoHistory } {
  const store = createTide({
    state: { ...state, ...first },
    actions,
    middleware: [timing],
    ...options,
  })
  // Typing and filtering are not tracked, so they make no step and an undo leaves them alone.
  return { store, history: createHistory(store, { paths: ['todos'] }) }
}

export const { TideProvider, useTide, useValue, useAction, wrap } = createHooks<TodoTide>()
