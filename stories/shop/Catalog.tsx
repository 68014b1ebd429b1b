import { Component } from 'react'
import { wrap } from 'tide-machine/classic'
import { price } from './state'
import type { Product, State } from './state'
import type { ShopProp } from './tide'

interface CardProps {
  id: string
  product: Product
  tide: ShopProp
}

class ProductCard extends Component<CardProps> {
  handleAdd = () => this.props.tide.actions.cart.add(this.props.id)

  override render() {
    const { name, note, cents, stock } = this.props.product
    return (
      <li className="card stack">
        <div>
          <h3>{name}</h3>
          <p className="muted">{note}</p>
        </div>
        <p>
          <strong>{price(cents)}</strong> <span className="muted">· {stock} in stock</span>
        </p>
        <button className="button" disabled={!stock} onClick={this.handleAdd}>
          Add {name}
        </button>
      </li>
    )
  }
}

const BoundCard = wrap(ProductCard)

interface Props {
  products: State['products']
  search: string
  tide: ShopProp
}

class Catalog extends Component<Props> {
  override render() {
    const { products, search, tide } = this.props
    const found = products.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()))
    return (
      <section className="stack">
        <label className="field">
          Find a tea
          <input
            className="input"
            value={search}
            onChange={(event) => tide.actions.catalog.search(event.target.value)}
          />
        </label>
        <ul className="products" aria-label="Teas">
          {[...found].map(([id, product]) => (
            <BoundCard key={id} id={id} product={product} />
          ))}
        </ul>
        {found.isEmpty() && <p className="muted">No tea has that name.</p>}
      </section>
    )
  }
}

export default wrap(Catalog, { products: true, search: true })
