import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { withApi } from '../shared/withApi'
import type { Api } from './api'
import * as board from './board'
import * as notices from './notices'
import { state } from './state'
import type { State } from './state'

const actions = { board, notices }

export type Context = ActionContext<State, typeof actions> & { api: Api }
export type BoardTide = Tide<State, typeof actions>

export interface Options extends Pick<TideOptions, 'clock' | 'inspect'> {
  api: Api
}

export function createBoardTide({ api, ...options }: Options): BoardTide {
  return createTide({ state, actions, middleware: [withApi(api)], ...options })
}

export const { TideProvider, useTide, useValue, useAction, useQuery } = createHooks<BoardTide>()
