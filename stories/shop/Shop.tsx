import { Component as TideComponent } from 'tide-machine/classic'
import Basket from './Basket'
import Catalog from './Catalog'
import { TideProvider } from './hooks'
import { OrderPanel } from './OrderPanel'
import type { ShopTide } from './tide'
import './shop.css'

export function Shop({ tide }: { tide: ShopTide }) {
  return (
    <TideProvider tide={tide.store}>
      <TideComponent tide={tide}>
        {() => (
          <div className="shop">
            <Catalog />
            <div className="stack">
              <Basket />
              <OrderPanel />
            </div>
          </div>
        )}
      </TideComponent>
    </TideProvider>
  )
}
