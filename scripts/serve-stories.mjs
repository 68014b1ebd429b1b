// Builds the stories and serves them on the given port, for the browser tests.
import { execSync } from 'node:child_process'
import { preview } from 'vite'
import { magazineProxy } from './magazine-proxy.mjs'

execSync('storybook build --test --quiet --disable-telemetry --loglevel error', {
  stdio: 'inherit',
})
await preview({
  configFile: false,
  appType: 'mpa',
  build: { outDir: 'storybook-static' },
  preview: {
    host: '127.0.0.1',
    port: Number(process.argv[2]),
    strictPort: true,
    proxy: await magazineProxy(),
  },
})
