import { fileURLToPath } from 'node:url'
import { runnerImport } from 'vite'

/** Starts the Magazine story's server on a free port. Resolves to Vite's `proxy` option for it. */
export async function magazineProxy() {
  const file = fileURLToPath(new URL('../stories/magazine/server/listen.ts', import.meta.url))
  const { module } = await runnerImport(file)
  return { '/magazine/': await module.listen() }
}
