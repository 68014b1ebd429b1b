import {
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import react from '@vitejs/plugin-react'
import { createServer } from 'vite'
import { sourceAliases } from '../../scripts/aliases.mjs'
import { codeBlocks } from '../../scripts/code-blocks.mjs'

// Named beforehand, or Vite reloads the page when it finds one.
const PACKAGES = ['react', 'react-dom/client', 'xstate', '@xstate/react', 'immutable']

/** Serves the named code blocks of a page of the docs, and some more files, with Vite's dev server. */
export async function serveApp(page: string, more: Record<string, string>) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'tide-vite-')))
  const blocks = codeBlocks(page).map(({ name, code }) => [name, code])
  const write = (name: string, text: string) => writeFileSync(join(root, name), text)
  for (const [name, text] of [...blocks, ...Object.entries(more)]) write(name, text)
  symlinkSync(resolve('node_modules'), join(root, 'node_modules'), 'junction')

  const server = await createServer({
    root,
    configFile: false,
    cacheDir: join(root, '.vite'),
    logLevel: 'error',
    plugins: [react()],
    resolve: { alias: sourceAliases },
    optimizeDeps: { include: PACKAGES, noDiscovery: true },
    server: {
      host: '127.0.0.1',
      port: 0,
      fs: { allow: [root, resolve('.')] },
      // The watcher drops a change that follows another too soon. This makes it wait instead.
      watch: { awaitWriteFinish: { stabilityThreshold: 50, pollInterval: 10 } },
    },
  })
  await server.listen()
  return {
    url: server.resolvedUrls!.local[0],
    edit(name: string, from: string, to: string) {
      const text = readFileSync(join(root, name), 'utf8')
      if (!text.includes(from)) throw new Error(`${name} does not hold ${from}`)
      write(name, text.replace(from, to))
    },
    async close() {
      await server.close()
      rmSync(root, { recursive: true, force: true })
    },
  }
}
