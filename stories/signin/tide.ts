import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { withApi } from '../shared/withApi'
import * as account from './account'
import type { Api } from './api'
import * as auth from './auth'
import { state } from './state'
import type { State } from './state'

const actions = { account, auth }

export type Context = ActionContext<State, typeof actions> & { api: Api }
export type AccountTide = Tide<State, typeof actions>

export interface Options extends Pick<TideOptions, 'clock' | 'inspect'> {
  api: Api
}

export function createAccountTide({ api, ...options }: Options): AccountTide {
  return createTide({ state, actions, middleware: [withApi(api)], ...options })
}

export const { TideProvider, useTide, useValue, useAction } = createHooks<AccountTide>()
