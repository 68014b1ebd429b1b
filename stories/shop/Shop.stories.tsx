import type { Meta, StoryObj } from '@storybook/react-vite'
import { Scene } from '../shared/Scene'
import { Workbench } from '../shared/Workbench'
import { backend } from './api'
import { Shop } from './Shop'
import { createShop } from './tide'

function Demo() {
  return (
    <Workbench create={createShop}>
      {(tide) => (
        <Scene
          title="Tea shop"
          hint="Written for tide and tide-fire: class components, action classes, a lazy module and middleware. Only the order panel has moved to the hooks."
          backend={backend}
        >
          <Shop tide={tide} />
        </Scene>
      )}
    </Workbench>
  )
}

export default { title: 'Classic shop', component: Demo } satisfies Meta<typeof Demo>

export const App: StoryObj<typeof Demo> = {}
