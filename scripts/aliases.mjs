import { fileURLToPath } from 'node:url'

const src = fileURLToPath(new URL('../src', import.meta.url))

/** Lets tests and stories import the package by name and get its source. */
export const sourceAliases = [
  { find: /^tide-machine$/, replacement: `${src}/index.ts` },
  { find: /^tide-machine\/(\w+)$/, replacement: `${src}/$1/index.ts` },
]
