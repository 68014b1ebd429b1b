import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { state } from './state'
import type { State } from './state'

const actions = { checkout: () => import('./checkout.machine') }

export type Context = ActionContext<State>
export type ShopTide = Tide<State, typeof actions>

export function createShopTide(options?: Pick<TideOptions, 'inspect'>): ShopTide {
  return createTide({ state, actions, ...options })
}

export const { TideProvider, useTide, useValue, useFlow } = createHooks<ShopTide>()
