import { chromium } from 'playwright'
import { launchOptions } from '../scripts/chromium.mjs'

/** Runs `work` with a Chromium whose pages can ask for a collection. */
export async function withBrowser(work) {
  const { executablePath, args } = await launchOptions()
  const browser = await chromium.launch({
    executablePath,
    args: [...args, '--js-flags=--expose-gc'],
  })
  try {
    return await work(browser)
  } finally {
    await browser.close()
  }
}
