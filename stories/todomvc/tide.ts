import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { state } from './state'
import type { State } from './state'
import { timing } from './timing'
import * as todo from './todo'

const actions = { todo, transfer: () => import('./transfer') }

export type Context = ActionContext<State, typeof actions>
export type TodoTide = Tide<State, typeof actions>

export function createTodoTide(
  first: Partial<State>,
  options?: Pick<TideOptions, 'inspect'>,
): TodoTide {
  return createTide({ state: { ...state, ...first }, actions, middleware: [timing], ...options })
}

export const { TideProvider, useTide, useValue, useAction, wrap } = createHooks<TodoTide>()
