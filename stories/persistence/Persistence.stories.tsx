import type { Meta, StoryObj } from '@storybook/react-vite'
import type { ComponentProps } from 'react'
import { Workbench } from '../shared/Workbench'
import { indexedDb } from './indexedDb'
import { Notebook } from './Notebook'
import { createNotesTide, TideProvider } from './tide'

function Demo(props: ComponentProps<typeof Notebook>) {
  return (
    <Workbench create={createNotesTide}>
      {(tide) => (
        <TideProvider tide={tide}>
          <Notebook {...props} />
        </TideProvider>
      )}
    </Workbench>
  )
}

export default { title: 'Persistence' } satisfies Meta

export const LocalStorage: StoryObj = {
  name: 'localStorage',
  render: () => <Demo name="notebook" />,
}

export const IndexedDb: StoryObj = {
  name: 'IndexedDB',
  render: () => <Demo name="notebook-idb" storage={indexedDb} />,
}
