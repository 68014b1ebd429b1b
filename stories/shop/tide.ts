import type { TideOptions } from 'tide-machine'
import { init, initActions, Tide } from 'tide-machine/classic'
import type { FireContext, TideProp } from 'tide-machine/classic'
import { CartActions, CatalogActions } from './actions'
import { mark, withinStock } from './middleware'
import { State } from './state'

interface Instances {
  cart: CartActions
  catalog: CatalogActions
}

const modules = { order: () => import('./order') }

export type ShopTide = Tide<State, Instances, typeof modules>
export type ShopProp = TideProp<ShopTide>
export type Context = FireContext<State, Instances>

export function createShop(options?: Pick<TideOptions, 'inspect'>): ShopTide {
  const tide: ShopTide = new Tide({ middleware: [withinStock], ...options })
  tide.setState(State())
  initActions(tide, { cart: CartActions, catalog: CatalogActions })
  init(tide, modules, [mark])
  return tide
}
