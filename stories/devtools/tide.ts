import { createTide } from 'tide-machine'
import type { ActionContext, Tide, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import * as demo from './demo'
import { light } from './light.machine'
import { createState } from './state'
import type { State } from './state'

function createActions() {
  let imports = 0
  // Slow, and the first try fails, as on a poor connection.
  async function report() {
    await new Promise((resolve) => setTimeout(resolve, 600))
    if (!imports++) throw new Error('The network is down.')
    return import('./report')
  }
  return { demo, light, report }
}

type Actions = ReturnType<typeof createActions>

export type Context = ActionContext<State, Actions>
export type DemoTide = Tide<State, Actions>

export function createDemoTide(rowCount: number, options?: Pick<TideOptions, 'inspect'>): DemoTide {
  // Calls fail on purpose here, and the panel shows them.
  return createTide({
    state: createState(rowCount),
    actions: createActions(),
    onError() {},
    ...options,
  })
}

export const { TideProvider, useTide, useValue } = createHooks<DemoTide>()
