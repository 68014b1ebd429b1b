import type { Meta, StoryObj } from '@storybook/react-vite'
import type { TideOptions } from 'tide-machine'
import { Scene } from '../shared/Scene'
import { Workbench } from '../shared/Workbench'
import { backend } from './api'
import { Shop } from './Shop'
import { createShop } from './tide'
import type { ShopTide } from './tide'

// The workbench watches a store, and the shop needs the Tide around it.
const tides = new WeakMap<ShopTide['store'], ShopTide>()

function createStore(options: Pick<TideOptions, 'inspect'>) {
  const tide = createShop(options)
  tides.set(tide.store, tide)
  return tide.store
}

function Demo() {
  return (
    <Workbench create={createStore}>
      {(store) => (
        <Scene
          title="Tea shop"
          hint="Written for tide and tide-fire: class components, action classes, a lazy module and middleware. Only the order panel has moved to the hooks."
          backend={backend}
        >
          <Shop tide={tides.get(store)!} />
        </Scene>
      )}
    </Workbench>
  )
}

export default { title: 'Classic shop', component: Demo } satisfies Meta<typeof Demo>

export const App: StoryObj<typeof Demo> = {}
