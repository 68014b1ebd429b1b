import { useEffect } from 'react'
import { action, createTide } from 'tide-machine'
import type { ActionContext, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { fetchOrders } from './api'
import { Failure } from './Failure'

const state = { user: '', orders: [] as string[] }
type Context = ActionContext<typeof state>

const orders = {
  load: action({ concurrency: 'latest' }, async (user: string, { set, signal }: Context) => {
    set('orders', [])
    if (user) set('orders', await fetchOrders(user, signal))
  }),
}

export const create = (options: Pick<TideOptions, 'inspect'>) =>
  createTide({ state, actions: { orders }, ...options })
export const { TideProvider, useTide, useValue, useAction } =
  createHooks<ReturnType<typeof create>>()

function Orders() {
  const user = useValue('user')
  const { fire, status, error } = useAction('orders.load')
  useEffect(() => void fire(user), [fire, user])
  const items = useValue('orders')
  if (!user) return <p className="muted">Sign in to see your orders.</p>
  if (status === 'pending') return <p className="muted">Loading…</p>
  if (status === 'error') return <Failure error={error} retry={() => fire(user)} />
  return (
    <ul className="list" aria-label="Orders">
      {items.map((item) => (
        <li key={item}>{item}</li>
      ))}
    </ul>
  )
}

function UserPicker() {
  const { set } = useTide()
  return (
    <label className="field">
      Signed in as
      <select
        className="input"
        value={useValue('user')}
        onChange={(event) => set('user', event.target.value)}
      >
        <option value="">No one</option>
        <option>Ada</option>
        <option>Grace</option>
      </select>
    </label>
  )
}

export function App() {
  return (
    <section className="card stack">
      <UserPicker />
      <Orders />
    </section>
  )
}
