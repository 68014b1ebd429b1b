import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { persist } from 'tide-machine/persist'
import { createHooks } from 'tide-machine/react'
import { state } from './state'
import type { State } from './state'

const actions = { checkout: () => import('./checkout.machine') }

export type Context = ActionContext<State>
export type ShopTide = Tide<State, typeof actions>

export function createShopTide(options?: Pick<TideOptions, 'inspect'>): ShopTide {
  const tide = createTide({ state, actions, ...options })
  // Each tab has a checkout of its own.
  persist(tide, { key: 'checkout', storage: sessionStorage, flows: ['checkout'], sync: false })
  return tide
}

export const { TideProvider, useTide, useValue, useFlow } = createHooks<ShopTide>()
