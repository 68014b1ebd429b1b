import { Component } from 'react'
import { Component as TideComponent, wrap } from 'tide-machine/classic'
import { price } from './state'
import type { Cart, Product } from './state'
import type { ShopProp } from './tide'

interface Bound {
  product: Product
  count: number
  tide: ShopProp
}

class Line extends Component<{ id: string }> {
  renderBound = ({ product, count, tide }: Bound) => (
    <li className="row">
      <span className="name">
        {count} × {product.name}
      </span>
      {count === product.stock && <span className="muted">all we have</span>}
      {price(count * product.cents)}
      <button
        className="button"
        aria-label={`One less ${product.name}`}
        onClick={() => tide.actions.cart.take(this.props.id)}
      >
        −
      </button>
    </li>
  )

  override render() {
    const { id } = this.props
    return (
      <TideComponent product={['products', id]} count={['cart', id]}>
        {this.renderBound}
      </TideComponent>
    )
  }
}

class Basket extends Component<{ ids: string[] }> {
  override render() {
    const { ids } = this.props
    return (
      <section className="card stack">
        <h2>Cart</h2>
        {ids.length ? (
          <ul className="lines" aria-label="Cart">
            {ids.map((id) => (
              <Line key={id} id={id} />
            ))}
          </ul>
        ) : (
          <p className="muted">Your cart is empty.</p>
        )}
      </section>
    )
  }
}

export default wrap(Basket, { ids: 'cart' }, { ids: (cart: Cart) => [...cart.keys()] })
