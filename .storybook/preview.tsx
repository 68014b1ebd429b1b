import type { Preview } from '@storybook/react-vite'
import { StrictMode } from 'react'
import '../stories/shared/base.css'

const preview: Preview = {
  parameters: {
    layout: 'fullscreen',
    options: {
      storySort: {
        order: ['TodoMVC', 'Magazine', 'Recipes', 'Search', 'Board', 'Sign-in', 'Checkout'],
      },
    },
  },
  decorators: [
    (Story) => (
      <StrictMode>
        <Story />
      </StrictMode>
    ),
  ],
}

export default preview
