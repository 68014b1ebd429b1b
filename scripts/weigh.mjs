import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'
import { builtEntries } from './aliases.mjs'

export const REACT = /^react(-dom)?(\/|$)/
export const PEERS = /^(react|react-dom|xstate|immutable|elkjs)(\/|$)/
export const STORE_AND_HOOKS = `
  export { createTide } from 'tide-machine'
  export { createHooks } from 'tide-machine/react'`

/** What an app built by Vite downloads for this module: its code, and its gzipped size in bytes. */
export async function weigh(source, { external = PEERS, from = import.meta.url } = {}) {
  const input = fileURLToPath(new URL('weighed.js', from))
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    plugins: [
      {
        name: 'weighed',
        enforce: 'pre',
        resolveId: (id) => (id === input ? id : builtEntries[id]),
        load: (id) => (id === input ? source : undefined),
      },
    ],
    build: {
      write: false,
      rolldownOptions: {
        input,
        external,
        preserveEntrySignatures: 'strict',
      },
    },
  })
  const { code } = output[0]
  return { code, bytes: gzipSync(code, { level: 9 }).length }
}
