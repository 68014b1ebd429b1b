import { defineConfig } from 'vitest/config'
import { sourceAliases } from './scripts/aliases.mjs'
import { testOptions } from './scripts/test-options.mjs'

export default defineConfig({
  test: {
    projects: [
      {
        resolve: { alias: sourceAliases },
        test: { ...testOptions, name: 'unit', include: ['test/**/*.test.{ts,tsx}'] },
      },
      {
        // The package resolves to its own build. React's test helpers do not exist in production.
        test: {
          ...testOptions,
          name: 'build',
          include: ['test/**/*.test.ts'],
          env: { NODE_ENV: 'production' },
        },
      },
      {
        test: {
          name: 'types',
          typecheck: {
            enabled: true,
            only: true,
            include: ['test/types/**/*.test-d.{ts,tsx}'],
            tsconfig: 'test/types/tsconfig.json',
          },
        },
      },
    ],
  },
})
