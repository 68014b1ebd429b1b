import { money, products, subtotal } from './state'
import type { ProductId } from './state'
import { useFlow, useTide, useValue } from './tide'

function Line({ id }: { id: ProductId }) {
  const { set } = useTide()
  const quantity = useValue(['cart', id])
  const { name, price } = products[id]
  return (
    <label className="line">
      <span>{name}</span>
      <span className="muted">{money(price)}</span>
      <select
        className="input"
        value={quantity}
        onChange={(event) => set(['cart', id], Number(event.target.value))}
      >
        {[0, 1, 2, 3, 4, 5].map((count) => (
          <option key={count}>{count}</option>
        ))}
      </select>
    </label>
  )
}

export function CartStep() {
  const { fire } = useTide()
  const cart = useValue('cart')
  const isEmpty = useValue((get) => get(subtotal) === 0)
  const isReserving = useFlow('checkout', (checkout) => checkout.matches('reserving'))
  return (
    <>
      <h2>Your cart</h2>
      <fieldset className="stack" disabled={isReserving}>
        {[...cart.keys()].map((id) => (
          <Line key={id} id={id} />
        ))}
      </fieldset>
      <div className="row buttons">
        <button
          className="button primary"
          disabled={isEmpty || isReserving}
          onClick={() => fire('checkout.reserve')}
        >
          {isReserving ? 'Reserving…' : 'Check out'}
        </button>
      </div>
    </>
  )
}
