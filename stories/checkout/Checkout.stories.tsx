import type { Meta, StoryObj } from '@storybook/react-vite'
import { Suspense } from 'react'
import { Scene } from '../shared/Scene'
import { Workbench } from '../shared/Workbench'
import { api, backend } from './api'
import { Charges } from './Charges'
import { Checkout } from './Checkout'
import { createSavedShopTide, TideProvider } from './tide'

function Demo() {
  return (
    <Workbench create={(options) => createSavedShopTide({ api, ...options })}>
      {(tide) => (
        <TideProvider tide={tide}>
          <Scene
            title="Checkout"
            hint="One lazily loaded statechart. Double-click Pay, go back or reload in the middle of a payment, or let the reservation run out."
            backend={backend}
            serverControls={<Charges />}
          >
            <Suspense fallback={<p className="card muted">Loading the checkout…</p>}>
              <Checkout />
            </Suspense>
          </Scene>
        </TideProvider>
      )}
    </Workbench>
  )
}

export default { title: 'Checkout', component: Demo } satisfies Meta<typeof Demo>

export const App: StoryObj<typeof Demo> = {}
