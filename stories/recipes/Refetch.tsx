import { createTide, query } from 'tide-machine'
import type { ActionContext, TideOptions } from 'tide-machine'
import { createHooks } from 'tide-machine/react'
import { fetchOrders } from './api'
import { Failure } from './Failure'

const state = { user: '', orders: {} as Record<string, string[]> }
type Context = ActionContext<typeof state>

const orders = {
  load: query(
    { forget: (user, { remove }) => remove(['orders', user]) },
    async (user: string, { set, signal }: Context) => {
      set(['orders', user], await fetchOrders(user, signal))
    },
  ),
}

export const create = (options: Pick<TideOptions, 'inspect'>) =>
  createTide({ state, actions: { orders }, ...options })
export const { TideProvider, useTide, useValue, useQuery } =
  createHooks<ReturnType<typeof create>>()

function Orders() {
  const user = useValue('user')
  const { isLoading, error, refetch } = useQuery('orders.load', user, { enabled: !!user })
  const items = useValue(['orders', user])
  if (!user) return <p className="muted">Sign in to see your orders.</p>
  if (isLoading) return <p className="muted">Loading…</p>
  if (error) return <Failure error={error} retry={refetch} />
  return (
    <ul className="list" aria-label="Orders">
      {items?.map((item) => (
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
