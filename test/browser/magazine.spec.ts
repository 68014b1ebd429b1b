import { ignoreAborts, route } from './backend'
import { asUser, button, headline, link, notices, openMagazine, openSignedIn } from './magazine'
import { signIn, test, titles } from './magazine'
import { expect } from './story'

const KEEPER = 'The last keeper'
const heart = (page) => page.getByRole('button', { name: `Favourite ${KEEPER}` })
const alert = (page) => page.getByRole('main').getByRole('alert')
const comments = (page) => page.getByRole('region', { name: 'Comments' }).getByRole('article')

async function expectHeart(page, isFavourite, count) {
  await expect(heart(page)).toHaveAttribute('aria-pressed', String(isFavourite))
  await expect(heart(page)).toHaveText(String(count))
}

/** Playwright keeps every page visible, so this tells the page what a browser would. */
const setVisibility = (page, value) =>
  page.evaluate((value) => {
    Object.defineProperty(document, 'visibilityState', { value, configurable: true })
    Object.defineProperty(document, 'hidden', { value: value === 'hidden', configurable: true })
    document.dispatchEvent(new Event('visibilitychange', { bubbles: true }))
  }, value)

test('the feed has pages by tag, and going back shows them with no request', async ({ page }) => {
  await openMagazine(page)
  await expect(titles(page)).toHaveCount(5)
  await link(page, 'Coast').click()
  await expect(titles(page).nth(1)).toHaveText('A road at low water')
  await link(page, 'Page 2').click()
  await expect(titles(page)).toHaveText(['Counting terns'])

  const feed = route(page, 'feed')
  await feed.hold()
  await page.goBack()
  await expect(titles(page).nth(1)).toHaveText('A road at low water')
  await page.goBack()
  await expect(titles(page).nth(1)).toHaveText('Steam and oak')
  await expect(feed.requests()).toHaveCount(3)
})

test('a feed that fails says so after one more try, and loads when asked', async ({ page }) => {
  await openMagazine(page)
  await expect(titles(page)).toHaveCount(5)
  const feed = route(page, 'feed')
  await feed.failures('Always')
  await link(page, 'Food').click()
  await expect(alert(page)).toContainText('The server is unavailable.')
  await expect(feed.requests('failed')).toHaveCount(2)
  await feed.failures('Never')
  await button(page, 'Try again').click()
  await expect(titles(page)).toHaveCount(4)
  await expect(alert(page)).toBeHidden()

  await feed.hold()
  await link(page, 'Craft').click()
  await expect(page.getByRole('progressbar')).toBeVisible()
  await link(page, 'All').click()
  await expect(feed.requests('aborted')).toContainText('Craft')
})

test('hovering fetches the article, and the feed stays until it is there', async ({ page }) => {
  await openMagazine(page)
  const articles = route(page, 'articles')
  await articles.hold()
  await link(page, KEEPER).hover()
  await expect(articles.requests('waiting')).toHaveCount(1)
  await link(page, KEEPER).click()
  await expect(page.getByRole('main')).toHaveAttribute('aria-busy', 'true')
  await expect(titles(page).first()).toBeVisible()
  await articles.answer()
  await expect(headline(page)).toHaveText(KEEPER)
  await expect(articles.requests()).toHaveCount(1)
})

test('a missing article is asked for once, and a failed one can be tried again', async ({
  page,
}) => {
  await openMagazine(page, '#article=nothing')
  const articles = route(page, 'articles')
  await expect(headline(page)).toHaveText('Nothing here')
  await link(page, 'All').click()
  await expect(titles(page)).toHaveCount(5)
  await expect(articles.requests()).toHaveCount(1)

  await articles.failures('Always')
  await link(page, KEEPER).click()
  await expect(headline(page)).toHaveText('This page did not load')
  await articles.failures('Never')
  await articles.hold()
  await button(page, 'Try again').click()
  await expect(page.getByRole('progressbar', { name: 'Loading the page' })).toBeVisible()
  await articles.answer()
  await expect(headline(page)).toHaveText(KEEPER)
})

test('an older answer does not undo a favourite, in the article or the feed', async ({ page }) => {
  await openSignedIn(page)
  const [articles, favourites] = [route(page, 'articles'), route(page, 'favourites')]
  await articles.hold()
  await favourites.hold()
  await link(page, KEEPER).hover()
  await expect(articles.requests('waiting').getByText('Answer')).toBeVisible()
  await heart(page).click()
  await expectHeart(page, true, 13)
  await link(page, KEEPER).click()
  await articles.answer()
  await expect(headline(page)).toHaveText(KEEPER)
  await expectHeart(page, true, 13)

  const grace = await asUser(page, 'Grace')
  await grace('PUT', 'favourites/the-last-keeper')
  await favourites.answer()
  await articles.answer()
  await expectHeart(page, true, 14)
  await page.goBack()
  await expect(titles(page)).toHaveCount(5)
  await expectHeart(page, true, 14)
})

test('a favourite that fails is taken back, unless only its answer was lost', async ({ page }) => {
  await openSignedIn(page)
  const favourites = route(page, 'favourites')
  await favourites.hold()
  await favourites.failures('Next one')
  await heart(page).click()
  await expectHeart(page, true, 13)
  await favourites.answer()
  await expect(notices(page)).toHaveText('Your favourite could not be saved.')
  await expectHeart(page, false, 12)

  const feed = route(page, 'feed')
  await expect(feed.requests('answered')).toHaveCount(2)
  await feed.hold()
  await heart(page).click()
  await favourites.fail()
  await expectHeart(page, false, 12)
  await feed.answer()
  await expectHeart(page, true, 13)
})

test('comments load page by page, and one whose answer was lost is posted once', async ({
  page,
}) => {
  await openSignedIn(page)
  await link(page, KEEPER).click()
  await expect(comments(page)).toHaveCount(5)
  const server = route(page, 'comments')
  await server.failures('Always')
  await button(page, 'Load more').click()
  const retry = button(page, 'Try again').last()
  await expect(retry).toBeVisible()
  await expect(comments(page)).toHaveCount(5)
  await server.failures('Never')
  await retry.click()
  await expect(comments(page)).toHaveCount(10)

  await server.hold()
  await page.getByLabel('Your comment').fill('<b>Lovely</b>')
  await button(page, 'Post').click()
  await expect(button(page, 'Posting…')).toBeDisabled()
  await server.fail('PUT')
  await expect(alert(page)).toContainText('The server could not be reached.')
  await server.latency('None')
  await button(page, 'Post').click()
  await expect(comments(page).first()).toContainText('<b>Lovely</b>')
  await expect(page.getByLabel('Your comment')).toHaveValue('')
  await button(page, 'Load more').click()
  await expect(comments(page)).toHaveCount(13)
  await expect(button(page, 'Load more')).toBeHidden()
})

test('a wrong password is refused, and signing out loads the screen anew', async ({ page }) => {
  await openMagazine(page)
  await heart(page).click()
  await expect(notices(page)).toHaveText('Sign in to keep favourites.')
  await link(page, 'Sign in').click()
  await page.getByLabel('Name', { exact: true }).fill('Ada')
  await page.getByLabel('Password').fill('wrong')
  await button(page, 'Sign in').click()
  await expect(alert(page)).toHaveText('Wrong name or password.')
  await signIn(page)
  await heart(page).click()
  await link(page, KEEPER).click()
  await expect(headline(page)).toHaveText(KEEPER)
  await expectHeart(page, true, 13)

  await button(page, 'Sign out').click()
  await expectHeart(page, false, 13)
  await expect(headline(page)).toHaveText(KEEPER)
  await expect(comments(page)).toHaveCount(5)
})

test("the last user's late answer never shows", async ({ page }) => {
  await openSignedIn(page)
  await heart(page).click()
  await expect(route(page, 'favourites').requests('answered')).toHaveCount(1)
  const feed = route(page, 'feed')
  await ignoreAborts(page)
  await feed.hold()
  await link(page, 'Coast').click()
  await expect(feed.requests('waiting').getByText('Answer')).toBeVisible()
  await feed.latency('None')
  await button(page, 'Sign out').click()
  await expectHeart(page, false, 13)
  await feed.answer()
  await expect(feed.requests('waiting')).toHaveCount(0)
  await expectHeart(page, false, 13)
})

test('a session that the server has ended signs out, and reading goes on', async ({ page }) => {
  await openSignedIn(page)
  await button(page, 'End the session on the server').click()
  await link(page, 'Food').click()
  await expect(notices(page)).toHaveText('Your session has ended. Sign in again.')
  await expect(titles(page)).toHaveCount(4)
  await expect(link(page, 'Sign in')).toBeVisible()
})

test('offline, what was opened stays, and the rest loads once back online', async ({
  page,
  context,
}) => {
  await openSignedIn(page)
  await context.setOffline(true)
  await expect(notices(page)).toContainText('You are offline.')
  await heart(page).click()
  await expect(alert(page)).toContainText('This may be out of date.')
  await expectHeart(page, false, 12)
  await link(page, 'Food').click()
  await expect(titles(page)).toHaveCount(0)
  await expect(alert(page)).toContainText('The server could not be reached.')
  await context.setOffline(false)
  await expect(titles(page)).toHaveCount(4)
  await expect(alert(page)).toBeHidden()
})

test('comments are polled, but not while the tab is hidden or the page is left', async ({
  page,
}) => {
  await page.clock.install()
  await openMagazine(page, '#article=the-last-keeper')
  await expect(comments(page)).toHaveCount(5)
  const grace = await asUser(page, 'Grace')
  await grace('PUT', 'comments/the-last-keeper/1', { text: 'First.' })
  await page.clock.fastForward(10_000)
  await expect(comments(page).first()).toContainText('First.')

  const requests = route(page, 'comments').requests()
  async function expectNoPolls() {
    const count = await requests.count()
    for (let turn = 0; turn < 3; turn++) await page.clock.fastForward(10_000)
    await grace('GET', 'feed')
    await expect(requests).toHaveCount(count)
  }

  await setVisibility(page, 'hidden')
  await expectNoPolls()
  await grace('PUT', 'comments/the-last-keeper/2', { text: 'Second.' })
  await setVisibility(page, 'visible')
  await expect(comments(page).first()).toContainText('Second.')
  await grace('PUT', 'comments/the-last-keeper/3', { text: 'Third.' })
  await page.clock.fastForward(10_000)
  await expect(comments(page).first()).toContainText('Third.')

  await link(page, 'All').click()
  await expect(titles(page)).toHaveCount(5)
  await expectNoPolls()
})

test('an article that could not open offline opens once back online', async ({ page, context }) => {
  await openMagazine(page)
  await expect(titles(page)).toHaveCount(5)
  await context.setOffline(true)
  await link(page, KEEPER).click()
  await expect(headline(page)).toHaveText('This page did not load')
  await context.setOffline(false)
  await expect(headline(page)).toHaveText(KEEPER)
})
