import { createTide } from 'tide-machine'
import type { ActionContext, Tide } from 'tide-machine'
import { light } from './light'
import { state } from './state'
import * as todo from './todo'

const actions = {
  todo,
  light,
  travel: () => import('./travel'),
  checkout: () => import('./checkout'),
  promised: Promise.resolve({ ping: () => 'pong' as const }),
}

export type Context = ActionContext<typeof state, typeof actions>
export type AppTide = Tide<typeof state, typeof actions>
export type Actions = typeof actions
export const tide = createTide({ state, actions })
