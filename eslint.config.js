import js from '@eslint/js'
import reactHooks from 'eslint-plugin-react-hooks'
import { defineConfig } from 'eslint/config'
import tseslint from 'typescript-eslint'

const forbid = (files, regex, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
})

const ADD_ONS = 'react|persist|history|inspect|devtools|classic'

export default defineConfig(
  {
    ignores: [
      '**/dist',
      '**/.next',
      '**/next-env.d.ts',
      '**/.build',
      'storybook-static',
      'test-results',
    ],
  },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    plugins: { 'react-hooks': reactHooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: {
      globals: { console: false, process: false, URL: false, performance: false, fetch: false },
    },
  },
  {
    files: ['src/**', 'machines/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  // Imports run one way; docs/architecture.md has the table.
  forbid(['machines/**'], '^(?!xstate$)', 'A chart imports only xstate.'),
  forbid(['src/state/**'], '^(?!immutable$|\\./|\\.\\./errors$)', 'State knows no actors.'),
  forbid(
    ['src/actions/**'],
    '^(?!xstate$|\\./|\\.\\./errors$|\\.\\./state/|\\.\\./\\.\\./machines/)',
    'Actions stand on the state and the charts alone.',
  ),
  forbid(['src/*.ts'], `^react|^\\./(${ADD_ONS})`, 'The core knows neither React nor the add-ons.'),
  forbid(
    [`src/{${ADD_ONS.replaceAll('|', ',')}}/**`],
    `\\.\\./(${ADD_ONS})/`,
    'Each entry stands alone.',
  ),
  forbid(['src/devtools/**'], `\\.\\./(?!inspect)(${ADD_ONS})/`, 'The panel shares only inspect.'),
  forbid(
    ['stories/**', 'test/**', 'bench/**'],
    '\\.\\./(src|machines)/',
    'Import the package by name.',
  ),
)
