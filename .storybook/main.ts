import type { StorybookConfig } from '@storybook/react-vite'
import { mergeConfig } from 'vite'
import { sourceAliases } from '../scripts/aliases.mjs'
import { magazineProxy } from '../scripts/magazine-proxy.mjs'

const config: StorybookConfig = {
  framework: '@storybook/react-vite',
  // STORIES=todomvc builds only that folder's stories.
  stories: [`../stories/${process.env.STORIES ?? '**'}/*.stories.tsx`],
  core: { disableTelemetry: true, disableWhatsNewNotifications: true },
  typescript: { reactDocgen: false },
  // The browser tests run on a build, and must see React's warnings and StrictMode's double runs.
  features: {
    developmentModeForBuild: true,
    sidebarOnboardingChecklist: false,
    // No story uses these, and manager.ts hides their panel.
    controls: false,
    actions: false,
    interactions: false,
  },
  viteFinal: async (vite, { configType }) =>
    mergeConfig(vite, {
      resolve: { alias: sourceAliases },
      server: configType === 'DEVELOPMENT' ? { proxy: await magazineProxy() } : {},
      // The tests tell components by name.
      build: { minify: false, chunkSizeWarningLimit: 5000 },
      // Found late, these would reload the page or be served twice.
      optimizeDeps: {
        include: [
          'react',
          'react-dom',
          'react-dom/client',
          'react/jsx-runtime',
          'react/jsx-dev-runtime',
          'xstate',
          '@xstate/react',
          'immutable',
          'devalue',
          'idb-keyval',
          '@statelyai/inspect',
          'elkjs/lib/elk.bundled.js',
        ],
      },
    }),
}

export default config
