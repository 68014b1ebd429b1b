import type { Meta, StoryObj } from '@storybook/react-vite'
import { Scene } from '../shared/Scene'
import { Workbench } from '../shared/Workbench'
import { api, backend } from './api'
import { ServerControls } from './ServerControls'
import { SignIn } from './SignIn'
import { createAccountTide, TideProvider } from './tide'

function Demo() {
  return (
    <Workbench create={(options) => createAccountTide({ api, ...options })}>
      {(tide) => (
        <TideProvider tide={tide}>
          <Scene
            title="Sign-in"
            hint="Sign in, expire the token and press Reload: three requests share one refresh. Sign out while they wait: nothing comes back."
            backend={backend}
            serverControls={<ServerControls />}
          >
            <SignIn />
          </Scene>
        </TideProvider>
      )}
    </Workbench>
  )
}

export default { title: 'Sign-in', component: Demo } satisfies Meta<typeof Demo>

export const App: StoryObj<typeof Demo> = {}
