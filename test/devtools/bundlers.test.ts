import { build } from 'esbuild'
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { createServer } from 'vite'
import { expect, onTestFinished, test } from 'vitest'

const webpack = promisify(createRequire(import.meta.url)('webpack'))

const ENTRIES = {
  'import.mjs': "export { TideDevtools } from 'tide-machine/devtools'",
  'require.cjs': "module.exports = require('tide-machine/devtools')",
}
// Only the real build has a CommonJS form.
const isBuilt = process.env.NODE_ENV === 'production'
const entries = isBuilt ? Object.keys(ENTRIES) : ['import.mjs']

const PEERS = /^(react|react-dom|xstate|immutable|@xstate)(\/|$)/

/** An app that has installed this package, in a folder from which no other is found. */
async function createApp(entry, hasElk) {
  const app = mkdtempSync(join(tmpdir(), 'tide-bundler-'))
  onTestFinished(() => rmSync(app, { recursive: true }))
  const installed = join(app, 'node_modules/tide-machine')
  mkdirSync(installed, { recursive: true })
  cpSync('package.json', join(installed, 'package.json'))
  if (isBuilt) cpSync('dist', join(installed, 'dist'), { recursive: true })
  else {
    const outfile = join(installed, 'dist/devtools.js')
    const entryPoints = ['src/devtools/index.ts']
    await build({ entryPoints, outfile, bundle: true, format: 'esm', packages: 'external' })
  }
  if (hasElk) symlinkSync(resolve('node_modules/elkjs'), join(app, 'node_modules/elkjs'))
  writeFileSync(join(app, entry), ENTRIES[entry])
  return app
}

async function compile(entry, hasElk) {
  const app = await createApp(entry, hasElk)
  const stats = await webpack({
    context: app,
    entry: `./${entry}`,
    mode: 'none',
    module: { noParse: /elk\.bundled\.js$/ },
    externals: PEERS,
    output: { path: join(app, 'out'), library: { type: 'commonjs2' } },
  })
  return stats.toJson({ all: false, errors: true, warnings: true, assets: true })
}

test.each(entries)('webpack 5.89 compiles the panel without elkjs (%s)', async (entry) => {
  const { errors, warnings } = await compile(entry, false)
  expect(errors).toEqual([])
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("'elkjs'")])
})

test.each(entries)('with elkjs, it puts that in a chunk of its own (%s)', async (entry) => {
  const { errors, warnings, assets } = await compile(entry, true)
  expect([...errors, ...warnings]).toEqual([])
  const big = assets.filter(({ size }) => size > 1_000_000).map(({ name }) => name)
  expect(big).toEqual([expect.not.stringContaining('main')])
})

test("Vite's dev server serves the panel without elkjs", async () => {
  const root = await createApp('import.mjs', false)
  for (const peer of ['react', 'react-dom', 'xstate', 'immutable']) {
    symlinkSync(resolve('node_modules', peer), join(root, 'node_modules', peer))
  }
  const server = await createServer({
    root,
    configFile: false,
    logLevel: 'silent',
    server: { middlewareMode: true, ws: false, watch: null, preTransformRequests: false },
    optimizeDeps: { include: ['tide-machine/devtools'], noDiscovery: true },
  })
  try {
    const entry = await server.transformRequest('/import.mjs')
    const [url] = entry.code.match(/\/node_modules\/\.vite\/[^"']+|\/\.vite\/[^"']+/)
    expect((await server.transformRequest(url)).code).toContain('TideDevtools')
  } finally {
    await server.close()
  }
})
