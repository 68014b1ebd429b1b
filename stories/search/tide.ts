import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import * as search from './search'

const state = {
  /** The text of the input. */
  text: '',
  results: null as { query: string; names: string[] } | null,
}
const actions = { search }

export type Context = ActionContext<typeof state>
export type SearchTide = Tide<typeof state, typeof actions>

export function createSearchTide(options?: Pick<TideOptions, 'inspect'>): SearchTide {
  return createTide({ state, actions, ...options })
}

export const { TideProvider, useTide, useValue, useAction } = createHooks<SearchTide>()
