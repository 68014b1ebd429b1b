import { createTide } from 'tide-machine'
import type { ActionContext, Tide } from 'tide-machine'
import * as library from './library'
import { state } from './state'
import type { State } from './state'

const actions = { library }

export type Context = ActionContext<State, typeof actions>
export type AppTide = Tide<State, typeof actions>

// A function, not a store: on the server, a module is shared by all requests.
export function createAppTide(first: State = state): AppTide {
  return createTide({ state: first, actions, onError: (error) => console.error(error) })
}
