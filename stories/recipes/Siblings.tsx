import { useState } from 'react'
import { createTide } from 'tide-machine'
import type { TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'

const state = {
  query: '',
  ports: [
    { name: 'Plymouth', hasFuel: true },
    { name: 'Polperro', hasFuel: false },
    { name: 'Falmouth', hasFuel: true },
    { name: 'Fowey', hasFuel: true },
    { name: 'Mousehole', hasFuel: false },
  ],
}

export const create = (options: Pick<TideOptions, 'inspect'>) => createTide({ state, ...options })
export const { TideProvider, useTide, useValue } = createHooks<ReturnType<typeof create>>()

function SearchBar() {
  const { set } = useTide()
  return (
    <label className="field">
      Find a port
      <input
        className="input"
        value={useValue('query')}
        onChange={(event) => set('query', event.target.value)}
      />
    </label>
  )
}

function PortList() {
  const [needsFuel, setNeedsFuel] = useState(false)
  const ports = useValue((get) => {
    const query = get('query').toLowerCase()
    return get('ports').filter(
      ({ name, hasFuel }) => name.toLowerCase().includes(query) && (hasFuel || !needsFuel),
    )
  })
  return (
    <>
      <label className="row">
        <input type="checkbox" checked={needsFuel} onChange={() => setNeedsFuel(!needsFuel)} />
        Only with fuel
      </label>
      <ul className="list" aria-label="Ports">
        {ports.map(({ name }) => (
          <li key={name}>{name}</li>
        ))}
      </ul>
      {!ports.length && <p className="muted">No port matches.</p>}
    </>
  )
}

export function App() {
  return (
    <section className="card stack">
      <SearchBar />
      <PortList />
    </section>
  )
}
