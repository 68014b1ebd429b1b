import type { Page } from 'playwright/test'

/** Drives one route of a story's fake backend through its panel, as a viewer would. */
export function route(page: Page, name: string) {
  const requests = (status?: string) =>
    page.locator(`[data-route="${name}"]${status ? `[data-status="${status}"]` : ''}`)
  // The log is newest first, so this ends the oldest waiting request that matches.
  const end = (button: string) => (detail?: string | RegExp) =>
    requests('waiting').filter({ hasText: detail }).last().getByText(button).click()
  const latency = (label: string) => page.getByLabel(`Latency of /${name}`).selectOption({ label })
  return {
    requests,
    latency,
    /** Makes each later request wait for `answer` or `fail`. */
    hold: () => latency('By hand'),
    failures: (label: string) => page.getByLabel(`Failures of /${name}`).selectOption({ label }),
    answer: end('Answer'),
    fail: end('Fail'),
  }
}

/** Makes the backend deliver responses to requests whose signal has aborted. */
export const ignoreAborts = (page: Page) => page.getByLabel('Answer aborted requests too').check()
