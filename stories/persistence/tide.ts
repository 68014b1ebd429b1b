import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import * as note from './note'
import { state } from './state'
import type { State } from './state'

const actions = { note }

export type Context = ActionContext<State, typeof actions>
export type NotesTide = Tide<State, typeof actions>

export function createNotesTide(options?: Pick<TideOptions, 'inspect'>): NotesTide {
  // The status line shows what goes wrong with saving.
  return createTide({ state, actions, onError: (error) => console.info(error), ...options })
}

export const { TideProvider, useTide, useValue } = createHooks<NotesTide>()
