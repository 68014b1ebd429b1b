import type { Preview } from '@storybook/react-vite'
import { StrictMode } from 'react'
import '../stories/shared/base.css'

const preview: Preview = {
  parameters: { layout: 'fullscreen', options: { showPanel: false } },
  decorators: [
    (Story) => (
      <StrictMode>
        <Story />
      </StrictMode>
    ),
  ],
}

export default preview
