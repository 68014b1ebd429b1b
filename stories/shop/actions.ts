import { Actions } from 'tide-machine/classic'
import type { Cart, State } from './state'

export class CatalogActions extends Actions<State> {
  search(text: string) {
    this.mutate('search', text)
  }
}

export class CartActions extends Actions<Cart, State> {
  override namespace = ['cart']

  add(id: string) {
    this.mutate([id], (count = 0) => count + 1)
    this.mutateGlobal('receipt', null)
  }

  take(id: string, taken = 1) {
    this.updateState((cart) =>
      cart.update(id, (count = 0) => count - taken).filter((count) => count > 0),
    )
  }
}
