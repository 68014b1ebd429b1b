import { test as base, expect } from 'playwright/test'
import type { Page } from 'playwright/test'

/** Each test fails on a console error or warning, an uncaught error, or a request that leaves this host. */
export const test = base.extend<{ problems: string[] }>({
  problems: [
    async ({ context }, use) => {
      const problems: string[] = []
      context.on('console', (message) => {
        if (['error', 'warning'].includes(message.type())) problems.push(message.text())
      })
      context.on('weberror', (error) => problems.push(String(error.error())))
      await context.route(
        (url) => url.hostname !== '127.0.0.1',
        (route) => {
          problems.push(`Request to ${route.request().url()}`)
          return route.abort()
        },
      )
      await use(problems)
      expect(problems).toEqual([])
    },
    { auto: true },
  ],
})

export { expect }

export async function openStory(page: Page, id: string) {
  await page.goto(`/iframe.html?id=${id}&viewMode=story`)
  await page.locator('#storybook-root > *').first().waitFor({ state: 'attached' })
}
