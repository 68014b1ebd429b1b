import type { Meta, StoryObj } from '@storybook/react-vite'
import { Workbench } from '../shared/Workbench'
import { LiveRows } from './LiveRows'
import { createLiveTide, TideProvider } from './tide'

function Demo() {
  return (
    <Workbench create={createLiveTide}>
      {(tide) => (
        <TideProvider tide={tide}>
          <LiveRows />
        </TideProvider>
      )}
    </Workbench>
  )
}

export default { id: 'live', title: '10,000 live rows', component: Demo } satisfies Meta<
  typeof Demo
>

export const App: StoryObj<typeof Demo> = {}
