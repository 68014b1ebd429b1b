import { ignoreAborts, route } from './backend'
import { expect, openStory, test } from './story'

const SECTIONS = ['messages', 'bookings', 'invoices']

const click = (page, name) => page.getByRole('button', { name, exact: true }).click()
const panel = (page, name) => page.getByRole('region', { name })
const items = (page) => page.getByRole('main').getByRole('listitem')

async function signIn(page, user, password = 'tide') {
  await page.getByLabel('Account').selectOption(user)
  await page.getByLabel('Password').fill(password)
  await page.getByLabel('Password').press('Enter')
}

async function answerAll(page, user?) {
  for (const section of SECTIONS) await route(page, section).answer(user)
}

/** Signs in, and reloads the panels after pressing one of the server's buttons. */
async function reloadAfter(page, serverButton) {
  await signIn(page, 'ferry')
  await answerAll(page)
  await expect(items(page)).toHaveCount(5)
  await click(page, serverButton)
  await click(page, 'Reload')
}

test.beforeEach(async ({ page }) => {
  await openStory(page, 'sign-in--app')
  for (const name of [...SECTIONS, 'refresh']) await route(page, name).hold()
})

test('fetches each panel once as the signed-in screen mounts', async ({ page }) => {
  await signIn(page, 'ferry')
  await expect(page.getByText('Loading…')).toHaveCount(3)
  await answerAll(page)
  await expect(panel(page, 'bookings')).toContainText('Berth 4')
  for (const section of SECTIONS) await expect(route(page, section).requests()).toHaveCount(1)
})

test('shows a wrong password, and drops a second submit', async ({ page }) => {
  const server = route(page, 'signin')
  await server.hold()
  await signIn(page, 'ferry', 'ebb')
  await page.keyboard.press('Enter')
  await server.answer()
  await expect(page.getByRole('alert')).toHaveText('That password is wrong.')
  await expect(server.requests()).toHaveCount(1)
})

test('keeps the chosen account after a wrong password', async ({ page }) => {
  await signIn(page, 'trawler', 'ebb')
  await expect(page.getByRole('alert')).toBeVisible()
  await signIn(page, 'trawler', 'flood')
  await expect(route(page, 'signin').requests('failed')).toHaveCount(2)
  await expect(page.getByRole('alert')).toBeVisible()
  await expect(page.getByLabel('Account')).toHaveValue('trawler')
})

test('shows a failure in its own panel only', async ({ page }) => {
  await route(page, 'bookings').failures('Next one')
  await signIn(page, 'ferry')
  await answerAll(page)
  await expect(items(page)).toHaveCount(4)
  await expect(page.getByRole('alert')).toHaveCount(1)
  await expect(panel(page, 'bookings')).toContainText('The service is unavailable.')
})

test('joins three requests to one token refresh', async ({ page }) => {
  await reloadAfter(page, 'Expire the token')
  await answerAll(page)
  await route(page, 'refresh').answer()
  await answerAll(page)
  await expect(page.getByText('Loading…')).toHaveCount(0)
  await expect(page.getByRole('alert')).toHaveCount(0)
  await expect(route(page, 'refresh').requests()).toHaveCount(1)
})

test('does not refresh again for a refusal that arrives after the refresh', async ({ page }) => {
  await reloadAfter(page, 'Expire the token')
  await route(page, 'messages').answer()
  await route(page, 'refresh').answer()
  await route(page, 'bookings').answer()
  await route(page, 'bookings').answer()
  await expect(route(page, 'bookings').requests('answered')).toHaveCount(2)
  await expect(route(page, 'refresh').requests()).toHaveCount(1)
})

test('fails all who joined a failed refresh, and recovers at the next', async ({ page }) => {
  await route(page, 'refresh').failures('Next one')
  await reloadAfter(page, 'Expire the token')
  await answerAll(page)
  await route(page, 'refresh').answer()
  await expect(page.getByRole('alert')).toHaveCount(3)

  await click(page, 'Reload')
  await answerAll(page)
  await route(page, 'refresh').answer()
  await answerAll(page)
  await expect(page.getByText('Loading…')).toHaveCount(0)
  await expect(page.getByRole('alert')).toHaveCount(0)
  await expect(items(page)).toHaveCount(5)
})

test('signs out when the refresh is refused', async ({ page }) => {
  await reloadAfter(page, 'End the session')
  await answerAll(page)
  await route(page, 'refresh').answer()
  await expect(page.getByRole('alert')).toHaveText('Your session has ended. Sign in again.')
  await expect(route(page, 'messages').requests()).toHaveCount(2)
})

test('aborts the requests on signing out', async ({ page }) => {
  await signIn(page, 'ferry')
  await click(page, 'Sign out')
  for (const section of SECTIONS) {
    await expect(route(page, section).requests('aborted')).toHaveCount(1)
  }
})

test('shows the next user nothing of a response to the last one', async ({ page }) => {
  await ignoreAborts(page)
  await signIn(page, 'ferry')
  await route(page, 'messages').answer()
  await expect(items(page)).toHaveCount(2)
  await click(page, 'Sign out')
  await route(page, 'bookings').answer()
  await signIn(page, 'trawler')
  await expect(page.getByText('Signed in as trawler')).toBeVisible()
  await route(page, 'invoices').answer('ferry')
  await expect(route(page, 'invoices').requests('answered')).toHaveCount(1)
  await expect(items(page)).toHaveCount(0)

  await answerAll(page, 'trawler')
  await expect(items(page)).toHaveText([/nets/, /Dry dock/, /Ice/, /Crane/])
})

test('stays signed out when a refresh answers after signing out', async ({ page }) => {
  await ignoreAborts(page)
  await reloadAfter(page, 'Expire the token')
  await route(page, 'messages').answer()
  await expect(route(page, 'refresh').requests('waiting')).toHaveCount(1)
  await click(page, 'Sign out')
  await route(page, 'refresh').answer()
  await route(page, 'bookings').answer()
  await expect(route(page, 'bookings').requests('failed')).toHaveCount(1)
  await expect(route(page, 'refresh').requests()).toHaveText([/answered/])
  await expect(page.getByLabel('Password')).toBeVisible()
})
