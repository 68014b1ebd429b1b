import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))
const src = inRoot('src')
const { exports } = JSON.parse(readFileSync(inRoot('package.json'), 'utf8'))

/** Lets tests and stories import the package by name and get its source. */
export const sourceAliases = [
  { find: /^tide-machine$/, replacement: `${src}/index.ts` },
  { find: /^tide-machine\/(\w+)$/, replacement: `${src}/$1/index.ts` },
]

/** The built file of each entry point, by the name that it is imported with. */
export const builtEntries = Object.fromEntries(
  Object.entries(exports)
    .filter(([, target]) => target.import)
    .map(([key, target]) => [`tide-machine${key.slice(1)}`, inRoot(target.import.default)]),
)
