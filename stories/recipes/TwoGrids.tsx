import { createTide } from 'tide-machine'
import type { ActionContext, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { Grid } from './Grid'

const state = {
  boats: [
    { name: 'Petrel', berth: 'A2' },
    { name: 'Skua', berth: 'A5' },
    { name: 'Tern', berth: 'B1' },
  ],
  supplies: [
    { name: 'Rope', count: 4 },
    { name: 'Fenders', count: 9 },
  ],
}
type State = typeof state
type Context = ActionContext<State>

const harbour = {
  depart(name: string, { set }: Context) {
    set('boats', (boats) => boats.filter((boat) => boat.name !== name))
  },
  restock(name: string, { get, set }: Context) {
    const index = get('supplies').findIndex((item) => item.name === name)
    set(['supplies', index, 'count'], (count = 0) => count + 10)
  },
}

export const create = (options: Pick<TideOptions, 'inspect'>) =>
  createTide({ state, actions: { harbour }, ...options })
export const { TideProvider, useTide, useValue, wrap } = createHooks<ReturnType<typeof create>>()
type Store = ReturnType<typeof create>

function Boats() {
  const { fire } = useTide()
  return (
    <Grid
      title="Boats"
      rows={useValue('boats')}
      columns={[['Berth', (boat) => boat.berth]]}
      action="Depart"
      onAction={(boat) => fire('harbour.depart', boat.name)}
    />
  )
}

function SupplyGrid({ supplies, tide }: { supplies: State['supplies']; tide: Store }) {
  return (
    <Grid
      title="Supplies"
      rows={supplies}
      columns={[['In stock', (item) => item.count]]}
      action="Restock"
      onAction={(item) => tide.fire('harbour.restock', item.name)}
    />
  )
}

const Supplies = wrap(SupplyGrid, { supplies: true })

export function App() {
  return (
    <>
      <Boats />
      <Supplies />
    </>
  )
}
