import { ignoreAborts, route } from './backend'
import { expect, openStory, test } from './story'

const DEBOUNCE = 250
const results = (page) => page.getByRole('list', { name: 'Results' }).getByRole('listitem')
const input = (page) => page.getByRole('searchbox')
const server = (page) => route(page, 'search')

// Time stands still, and each request waits for the test.
test.beforeEach(async ({ page }) => {
  await page.clock.install({ time: 0 })
  await openStory(page, 'search--app')
  await server(page).hold()
  await page.clock.pauseAt(3_600_000)
})

async function search(page, text) {
  await input(page).fill(text)
  await page.clock.runFor(DEBOUNCE)
}

test('sends one request for a burst of typing', async ({ page }) => {
  for (const key of 'bay o') {
    await input(page).press(key)
    await page.clock.runFor(DEBOUNCE - 1)
  }
  await expect(page.getByRole('status')).toHaveText('Searching…')
  await expect(server(page).requests()).toHaveCount(0)
  await page.clock.runFor(1)
  await server(page).answer()
  await expect(results(page)).toHaveText(['Bay of Bengal', 'Bay of Biscay', 'Bay of Fundy'])
  await expect(server(page).requests()).toHaveCount(1)
})

test('aborts the running request at the next key', async ({ page }) => {
  await search(page, 'red')
  await input(page).press('s')
  await expect(server(page).requests('aborted')).toHaveCount(1)
})

test('never shows a slow old response that arrives last', async ({ page }) => {
  await ignoreAborts(page)
  await search(page, 'red')
  await search(page, 'black')
  await server(page).answer('black')
  await server(page).answer('red')
  await expect(server(page).requests('answered')).toHaveCount(2)
  await expect(results(page)).toHaveText(['Black Sea'])
})

test('never shows an old response or failure while the new request waits', async ({ page }) => {
  await ignoreAborts(page)
  for (const text of ['red', 'coral', 'black']) await search(page, text)
  await server(page).answer('red')
  await server(page).fail('coral')
  await page.clock.runFor(1000)
  await expect(server(page).requests()).toHaveText([/black/, /coral.*failed/, /red.*answered/])
  await expect(results(page)).toHaveCount(0)
  await expect(page.getByRole('status')).toHaveText('Searching…')
})

test('shows nothing for a response that arrives after the text was cleared', async ({ page }) => {
  await ignoreAborts(page)
  await search(page, 'red')
  await search(page, '')
  await server(page).answer()
  await expect(server(page).requests()).toHaveText([/answered/])
  await expect(page.getByRole('status')).toHaveText('Try “bay” or “sea”.')
})

test('retries a failure without showing it', async ({ page }) => {
  await search(page, 'red')
  await server(page).fail()
  await expect(server(page).requests()).toHaveText([/failed/])
  await expect(page.getByRole('status')).toHaveText('Searching…')
  await page.clock.runFor(250)
  await server(page).answer()
  await expect(results(page)).toHaveText(['Red Sea'])
})

test('gives up after three attempts, and lets the user try again', async ({ page }) => {
  await search(page, 'red')
  for (let attempt = 0; attempt < 3; attempt++) {
    await server(page).fail()
    await page.clock.runFor(1000)
  }
  await expect(page.getByRole('alert')).toContainText('The connection was lost.')
  await expect(server(page).requests()).toHaveCount(3)
  await page.getByRole('button', { name: 'Try again' }).click()
  await page.clock.runFor(DEBOUNCE)
  await server(page).answer()
  await expect(results(page)).toHaveText(['Red Sea'])
})

test('drops the retries of a search that the user has left behind', async ({ page }) => {
  await search(page, 'red')
  await server(page).fail()
  await search(page, 'black')
  await page.clock.runFor(1000)
  await expect(server(page).requests()).toHaveText([/black/, /red.*failed/])
})

test('does not retry a query that the server rejects', async ({ page }) => {
  await search(page, '7 seas')
  await server(page).answer()
  await expect(page.getByRole('alert')).toContainText('without digits')
  await page.clock.runFor(1000)
  await expect(server(page).requests()).toHaveCount(1)
})

test('times out each attempt on a server that never answers', async ({ page }) => {
  await search(page, 'red')
  await page.clock.runFor(31_000)
  await expect(page.getByRole('alert')).toContainText('The server took too long.')
  await expect(server(page).requests('aborted')).toHaveCount(3)
})
