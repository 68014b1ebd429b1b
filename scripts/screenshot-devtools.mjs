// Retakes docs/images/devtools.png: the checkout story with its statechart showing.
import { execSync } from 'node:child_process'
import { chromium } from 'playwright'
import { preview } from 'vite'
import { launchOptions } from './chromium.mjs'

execSync('npx --no -- storybook build --test --quiet --disable-telemetry --loglevel error', {
  stdio: 'inherit',
  env: { ...process.env, STORIES: 'checkout' },
})
const server = await preview({
  configFile: false,
  appType: 'mpa',
  build: { outDir: 'storybook-static' },
  preview: { host: '127.0.0.1', port: 0 },
})
const browser = await chromium.launch(await launchOptions())
try {
  const page = await browser.newPage({
    viewport: { width: 1440, height: 980 },
    colorScheme: 'dark',
  })
  await page.goto(`${server.resolvedUrls.local[0]}iframe.html?id=checkout--app&viewMode=story`)
  await page.getByRole('button', { name: 'Check out' }).click()
  await page.getByRole('button', { name: 'Tide devtools' }).click()
  await page.locator('[aria-current=true][aria-label$=".quoted"]').waitFor()
  await page.getByText('unfinished').waitFor({ state: 'hidden' })
  await page.mouse.move(0, 0)
  await page.screenshot({ path: 'docs/images/devtools.png' })
} finally {
  await browser.close()
  await server.close()
}
