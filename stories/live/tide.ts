import { Range } from 'immutable'
import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'

export const ROWS = 10_000

export interface Reading {
  celsius: number
  /** How it differs from the reading before. */
  change: number
}

const state = {
  readings: Range(0, ROWS)
    .map((index): Reading => ({ celsius: 12 + ((index * 37) % 160) / 10, change: 0 }))
    .toList(),
  note: '',
  perFrame: 10,
}

const feed = {
  /** Gives some rows, picked at random, a new reading. */
  tick(_: void, { get, set, batch }: ActionContext<typeof state>) {
    batch(() => {
      for (let left = get('perFrame'); left > 0; left--) {
        const change = Math.random() < 0.5 ? -0.1 : 0.1
        const index = Math.floor(Math.random() * ROWS)
        set(['readings', index], (old) => old && { celsius: old.celsius + change, change })
      }
    })
  },
}

export type LiveTide = Tide<typeof state, { feed: typeof feed }>

export function createLiveTide(options?: Pick<TideOptions, 'inspect'>): LiveTide {
  return createTide({ state, actions: { feed }, ...options })
}

export const { TideProvider, useTide, useValue } = createHooks<LiveTide>()
