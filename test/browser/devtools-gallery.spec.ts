import { expect, openStory, test } from './story'

const press = (page, name) => page.getByRole('button', { name }).click()
const lit = (page) => page.locator('[role=tabpanel]:not([hidden]) .leaf[aria-current=true]')

/** Opens the story on a clock that only the test moves. */
async function open(page) {
  await page.clock.install({ time: 0 })
  await openStory(page, 'devtools--queries-and-flows')
  await expect(page.getByRole('group', { name: 'Statechart of upload' })).toBeVisible()
}

const pause = async (page) => page.clock.pauseAt((await page.evaluate(() => Date.now())) + 30_000)

test('thousands of instances are counted in one chart, and any can be chosen', async ({ page }) => {
  await open(page)
  await pause(page)
  await press(page, 'Upload 5,000 files')
  await page.clock.runFor(200)
  await expect(page.getByRole('img', { name: '5,000 instances in queued' })).toBeInViewport()
  expect(await page.getByRole('option').count()).toBeLessThan(30)

  await page.getByRole('listbox', { name: 'Instances' }).press('End')
  await expect(page.getByRole('option', { selected: true })).toHaveText('5000 queued')
  await expect(page.getByRole('option', { selected: true })).toBeInViewport()
  await expect(page.getByRole('tree', { name: 'Context' })).toContainText('id: 5000')
  await page.clock.runFor(300)
  await expect(page.getByRole('img', { name: '125 instances in sending' })).toBeVisible()
  await expect(lit(page)).toHaveAttribute('aria-label', 'sending')

  await page.getByRole('textbox', { name: 'Filter instances' }).fill('sending')
  await expect(page.getByRole('option').last()).toHaveAttribute('aria-setsize', '125')
  await expect(page.getByRole('option').last()).toBeInViewport()
})

test('a key shows its state and watchers, and the call that held its answer back', async ({
  page,
}) => {
  await open(page)
  await page.getByRole('tab', { name: 'Queries' }).click()
  const keys = page.getByRole('listbox', { name: 'Queries' }).getByRole('option')
  await expect(keys.last()).toHaveText('photo.load "fog" failed 1')
  await pause(page)

  await keys.first().click()
  await press(page, 'Like and reload harbour')
  await page.clock.runFor(500)
  await expect(keys.first()).toHaveText('photo.load "harbour" waiting held back by photo.like 1')
  await expect(page.getByRole('list', { name: 'Held back' })).toHaveText(
    'at photos.harbour.likes by photo.like',
  )
  await page.clock.runFor(4000)
  await expect(keys.first()).toHaveText('photo.load "harbour" fresh 1')
  await page.clock.resume()
  await expect(lit(page)).toHaveAttribute('aria-label', 'fresh')
  await expect(page.getByRole('button', { name: 'harbour' })).toContainText('♥ 4')
})
