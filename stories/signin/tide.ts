import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import * as account from './account'
import * as auth from './auth'
import { state } from './state'
import type { State } from './state'

const actions = { account, auth }

export type Context = ActionContext<State, typeof actions>
export type AccountTide = Tide<State, typeof actions>

export function createAccountTide(options?: Pick<TideOptions, 'inspect'>): AccountTide {
  return createTide({ state, actions, ...options })
}

export const { TideProvider, useTide, useValue, useAction } = createHooks<AccountTide>()
