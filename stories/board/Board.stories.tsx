import type { Meta, StoryObj } from '@storybook/react-vite'
import { Scene } from '../shared/Scene'
import { Workbench } from '../shared/Workbench'
import { api, backend } from './api'
import { Board } from './Board'
import { createBoardTide, TideProvider } from './tide'

function Demo() {
  return (
    <Workbench create={(options) => createBoardTide({ api, ...options })}>
      {(tide) => (
        <TideProvider tide={tide}>
          <Scene
            title="Board"
            hint="Moves and likes show at once, and a failure undoes only its own change. Drag a card, or focus it and use the arrow keys."
            backend={backend}
          >
            <Board />
          </Scene>
        </TideProvider>
      )}
    </Workbench>
  )
}

export default { title: 'Board', component: Demo } satisfies Meta<typeof Demo>

export const App: StoryObj<typeof Demo> = {}
