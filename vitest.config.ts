import { defineConfig } from 'vitest/config'
import { sourceAliases } from './scripts/aliases.mjs'

// The leak tests ask for a collection.
const shared = { execArgv: ['--expose-gc'], testTimeout: 60_000, restoreMocks: true }

export default defineConfig({
  test: {
    projects: [
      {
        resolve: { alias: sourceAliases },
        test: { ...shared, name: 'unit', include: ['test/**/*.test.{ts,tsx}'] },
      },
      {
        // The package resolves to its own build. React's test helpers do not exist in production.
        test: {
          ...shared,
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
