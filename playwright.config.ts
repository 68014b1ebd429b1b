import { defineConfig } from 'playwright/test'
import { launchOptions } from './scripts/chromium.mjs'

const port = Number(process.env.STORIES_PORT ?? 6116)

export default defineConfig({
  testDir: 'test/browser',
  reporter: 'list',
  forbidOnly: true,
  workers: 2,
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: { baseURL: `http://127.0.0.1:${port}`, launchOptions: await launchOptions() },
  webServer: {
    command: `node scripts/serve-stories.mjs ${port}`,
    url: `http://127.0.0.1:${port}/iframe.html`,
    timeout: 300_000,
  },
})
