import js from '@eslint/js'
import reactHooks from 'eslint-plugin-react-hooks'
import { defineConfig } from 'eslint/config'
import tseslint from 'typescript-eslint'
import { importTable } from './scripts/import-table.mjs'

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
    plugins: { layout: { rules: { 'import-table': importTable } } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'layout/import-table': 'error',
    },
  },
  {
    files: ['stories/**', 'test/**', 'bench/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '\\.\\./(src|machines)/', message: 'Import the package by name.' }] },
      ],
    },
  },
)
