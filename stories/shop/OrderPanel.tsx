// The one panel that has moved to the hooks. It reads the same state and fires the old module.
import type { Get } from 'tide-machine'
import { messageOf } from '../shared/backend'
import { useAction, useValue } from './hooks'
import { price } from './state'
import type { State } from './state'

const total = (get: Get<State>) =>
  get('cart').reduce((sum, count, id) => sum + count * (get(['products', id, 'cents']) ?? 0), 0)

export function OrderPanel() {
  const cents = useValue(total)
  const receipt = useValue('receipt')
  const order = useAction('order.place')
  return (
    <section className="card stack">
      <h2>Total {price(cents)}</h2>
      <button
        className="button primary"
        disabled={!cents || order.isPending}
        onClick={() => order.submit()}
      >
        {order.isPending ? 'Ordering…' : 'Place order'}
      </button>
      <p role="status" className="receipt">
        {receipt}
      </p>
      {order.status === 'error' && (
        <p className="alert" role="alert">
          {messageOf(order.error)}
        </p>
      )}
    </section>
  )
}
