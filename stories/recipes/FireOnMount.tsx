import { createTide, query } from 'tide-machine'
import type { ActionContext, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { fetchInbox } from './api'
import { Failure } from './Failure'

const state = { isOpen: false, subjects: [] as string[] }
type Context = ActionContext<typeof state>

const inbox = {
  show: (isOpen: boolean, { set }: Context) => set('isOpen', isOpen),
  load: query({ fresh: 10_000 }, async (_: void, { set, signal }: Context) => {
    set('subjects', await fetchInbox(signal))
  }),
}

export const create = (options: Pick<TideOptions, 'inspect'>) =>
  createTide({ state, actions: { inbox }, ...options })
export const { TideProvider, useTide, useValue, useQuery } =
  createHooks<ReturnType<typeof create>>()

function Inbox() {
  const { isLoading, error, refetch } = useQuery('inbox.load')
  const subjects = useValue('subjects')
  return (
    <>
      <ul className="list" aria-label="Inbox">
        {subjects.map((subject) => (
          <li key={subject}>{subject}</li>
        ))}
      </ul>
      {isLoading && <p className="muted">Loading…</p>}
      {!isLoading && !!error && <Failure error={error} retry={refetch} />}
    </>
  )
}

export function App() {
  const { fire } = useTide()
  const isOpen = useValue('isOpen')
  return (
    <section className="card stack">
      <div className="row">
        <button className="button" onClick={() => fire('inbox.show', !isOpen)}>
          {isOpen ? 'Close inbox' : 'Open inbox'}
        </button>
      </div>
      {isOpen && <Inbox />}
    </section>
  )
}
