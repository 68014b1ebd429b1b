import type { Page } from 'playwright/test'
import { route } from './backend'
import { test as base, expect, openStory } from './story'

/** Chromium logs each request that fails, and React each error that a boundary catches. */
const EXPECTED = /^Failed to load resource|The above error occurred in the <(Article|Editor)Page>/m

/** Each test has its own browser context, and so its own copy of the server's data. */
export const test = base.extend({
  problems: async ({ problems }, runTest) => {
    await runTest(problems)
    problems.splice(0, Infinity, ...problems.filter((text) => !EXPECTED.test(text)))
  },
})

export const button = (page, name) => page.getByRole('button', { name, exact: true })
export const link = (page, name) => page.getByRole('link', { name, exact: true })
export const headline = (page) => page.getByRole('heading', { level: 1 })
export const titles = (page) => page.getByRole('list', { name: 'Articles' }).getByRole('heading')
export const notices = (page) => page.getByRole('log', { name: 'Notices' })

/** Opens the story, with a server that answers at once. */
export async function openMagazine(page: Page, hash = '') {
  if (hash) await page.goto(`/iframe.html?id=magazine--app&viewMode=story${hash}`)
  else await openStory(page, 'magazine--app')
  for (const select of await settings(page)) await select.selectOption({ label: 'None' })
}

async function settings(page: Page) {
  const selects = page.getByLabel(/^Latency of/)
  await selects.first().waitFor()
  return selects.all()
}

/** Fills in the form that is showing. */
export async function signIn(page: Page, user = 'Ada') {
  await page.getByLabel('Name', { exact: true }).fill(user)
  await page.getByLabel('Password').fill('tide')
  // By keyboard: a pointer left here would hover over an article, and fetch it.
  await page.keyboard.press('Enter')
  await expect(button(page, 'Sign out')).toBeVisible()
}

export async function openSignedIn(page: Page) {
  await openMagazine(page, '#signIn')
  await signIn(page)
  await expect(titles(page)).toHaveCount(5)
  await expect(route(page, 'feed').requests('waiting')).toHaveCount(0)
}

/** Asks this page's copy of the server from outside the page, as that user on another device. */
export async function asUser(page: Page, user: string) {
  const url = `/magazine/${await page.evaluate("localStorage['magazine-copy']")}/`
  const session = await page.request.post(`${url}session`, { data: { user, password: 'tide' } })
  const headers = { Authorization: `Bearer ${(await session.json()).token}` }
  return (method: string, path: string, data?: object) =>
    page.request.fetch(url + path, { method, headers, data })
}
