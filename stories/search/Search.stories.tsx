import type { Meta, StoryObj } from '@storybook/react-vite'
import { Scene } from '../shared/Scene'
import { Workbench } from '../shared/Workbench'
import { api, backend } from './api'
import { Search } from './Search'
import { createSearchTide, TideProvider } from './tide'

function Demo() {
  return (
    <Workbench create={(options) => createSearchTide({ api, ...options })}>
      {(tide) => (
        <TideProvider tide={tide}>
          <Scene
            title="Search"
            hint="Debounce, latest wins, a timeout and retries, all declared on one action. Have the backend answer aborted requests too: an old response never shows."
            backend={backend}
          >
            <Search />
          </Scene>
        </TideProvider>
      )}
    </Workbench>
  )
}

export default { title: 'Search', component: Demo } satisfies Meta<typeof Demo>

export const App: StoryObj<typeof Demo> = {}
