import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { withApi } from '../shared/withApi'
import type { Api } from './api'
import * as search from './search'

const state = {
  /** The text of the input. */
  text: '',
  results: null as { query: string; names: string[] } | null,
}
const actions = { search }

export type Context = ActionContext<typeof state> & { api: Api }
export type SearchTide = Tide<typeof state, typeof actions>

export interface Options extends Pick<TideOptions, 'clock' | 'inspect'> {
  api: Api
}

export function createSearchTide({ api, ...options }: Options): SearchTide {
  return createTide({ state, actions, middleware: [withApi(api)], ...options })
}

export const { TideProvider, useTide, useValue, useAction } = createHooks<SearchTide>()
