import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import * as board from './board'
import * as notices from './notices'
import { state } from './state'
import type { State } from './state'

const actions = { board, notices }

export type Context = ActionContext<State, typeof actions>
export type BoardTide = Tide<State, typeof actions>

export function createBoardTide(options?: Pick<TideOptions, 'inspect'>): BoardTide {
  return createTide({ state, actions, ...options })
}

export const { TideProvider, useTide, useValue, useAction } = createHooks<BoardTide>()
