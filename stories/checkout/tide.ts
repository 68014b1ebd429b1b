import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { persist } from 'tide-machine/persist'
import { createHooks } from 'tide-machine/react'
import { withApi } from '../shared/withApi'
import type { Api } from './api'
import { state } from './state'
import type { State } from './state'

const actions = { checkout: () => import('./checkout.machine') }

export type Context = ActionContext<State> & { api: Api }
export type ShopTide = Tide<State, typeof actions>

export interface Options extends Pick<TideOptions, 'clock' | 'inspect'> {
  api: Api
}

export function createShopTide({ api, ...options }: Options): ShopTide {
  return createTide({ state, actions, middleware: [withApi(api)], ...options })
}

export function createSavedShopTide(options: Options): ShopTide {
  const tide = createShopTide(options)
  // Each tab has a checkout of its own.
  persist(tide, { key: 'checkout', storage: sessionStorage, flows: ['checkout'], sync: false })
  return tide
}

export const { TideProvider, useTide, useValue, useFlow } = createHooks<ShopTide>()
