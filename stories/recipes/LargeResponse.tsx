import { is, OrderedMap, Record } from 'immutable'
import { action, createTide } from 'tide-machine'
import type { ActionContext, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { fetchReport } from './api'
import { Failure } from './Failure'

const Station = Record({ id: '', name: '', level: 0 }, 'Station')

const state = { stations: OrderedMap<string, ReturnType<typeof Station>>() }
type Context = ActionContext<typeof state>

const report = {
  load: action({ concurrency: 'latest' }, async (_: void, { set, signal }: Context) => {
    const rows = await fetchReport(signal)
    set('stations', OrderedMap(rows.map((row) => [row.id, Station(row)])))
  }),
}

export const create = (options: Pick<TideOptions, 'inspect'>) =>
  createTide({ state, actions: { report }, ...options })
export const { TideProvider, useValue, useAction } = createHooks<ReturnType<typeof create>>()

function Tile({ id }: { id: string }) {
  const station = useValue(['stations', id], is)
  return (
    <li>
      <span className="muted">{station?.name}</span> <strong>{station?.level} cm</strong>
    </li>
  )
}

function Tiles() {
  const ids = useValue((get) => get('stations').keySeq().toList(), is)
  return (
    <ul className="tiles" aria-label="Stations">
      {ids.toArray().map((id) => (
        <Tile key={id} id={id} />
      ))}
    </ul>
  )
}

function Highest() {
  const name = useValue((get) => get('stations').maxBy(({ level }) => level)?.name)
  return <span>{name ? `Highest water: ${name}` : 'No readings yet.'}</span>
}

function LoadButton() {
  const { fire, isPending, status, error } = useAction('report.load')
  if (status === 'error') return <Failure error={error} retry={fire} />
  return (
    <button className="button primary" onClick={() => fire()}>
      {isPending ? 'Loading…' : 'Load readings'}
    </button>
  )
}

export function App() {
  return (
    <section className="card stack">
      <div className="row spread">
        <Highest />
        <LoadButton />
      </div>
      <Tiles />
    </section>
  )
}
