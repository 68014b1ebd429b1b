import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { builtEntries } from '../scripts/aliases.mjs'

export const here = (path) => fileURLToPath(new URL(path, import.meta.url))

/** A production bundle of the entry, with the built package and the peers in it. */
export async function bundle(entry, { alias, ...options } = {}) {
  const { outputFiles } = await build({
    entryPoints: [here(entry)],
    bundle: true,
    write: false,
    logLevel: 'error',
    // Without this, the root's tsconfig would lead the package's name to its source.
    tsconfigRaw: {},
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
    alias: { ...builtEntries, ...alias },
    ...options,
  })
  return outputFiles[0].text
}
