import { ignoreAborts, route } from './backend'
import { recordRenders } from './renders'
import { expect, openStory, test } from './story'

const button = (page, name) => page.getByRole('button', { name, exact: true })
const items = (page, name) => page.getByRole('list', { name }).getByRole('listitem')

/** Counts the calls of a built-in method whose `this`, as text, holds `about`. */
async function countCalls(page, type, method, about = '') {
  await page.addInitScript(
    ([type, method, about]) => {
      const { prototype } = window[type]
      const original = prototype[method]
      window.calls = 0
      prototype[method] = function (...args) {
        if (String(this).includes(about)) window.calls++
        return original.apply(this, args)
      }
    },
    [type, method, about],
  )
  return () => page.evaluate(() => window.calls)
}

/** Opens a story. The function it returns tells which of `names` rendered since it was last called. */
async function openRecording(page, id, names) {
  const rendered = await recordRenders(page)
  await openStory(page, id)
  await rendered()
  return async () => (await rendered()).filter((name) => names.split(' ').includes(name))
}

test('a button and a checkbox toggle their own paths', async ({ page }) => {
  await openStory(page, 'recipes--toggle')
  const [help, large] = [page.getByText('Times are local'), page.getByLabel('Large text')]
  await button(page, 'Help').click()
  await expect(help).toBeVisible()
  await expect(large).not.toBeChecked()
  await large.check()
  await button(page, 'Help').press('Space')
  await expect(help).toBeHidden()
  await expect(page.getByText('High water')).toHaveCSS('font-size', '19px')
})

test('each of two grids has its own data and action, and renders alone', async ({ page }) => {
  const rendered = await openRecording(page, 'recipes--two-grids', 'Boats SupplyGrid')
  await button(page, 'Depart Skua').click()
  const boats = page.getByRole('table', { name: 'Boats' }).getByRole('rowheader')
  await expect(boats).toHaveText(['Petrel', 'Tern'])
  expect(await rendered()).toEqual(['Boats'])
  await button(page, 'Restock Rope').click()
  await expect(page.getByRole('row', { name: 'Rope' })).toContainText('14')
  expect(await rendered()).toEqual(['SupplyGrid'])
})

test('a deep field writes a deep value, keeps its caret and renders no parent', async ({
  page,
}) => {
  const names = 'App Account Profile Addresses Address CityField'
  const rendered = await openRecording(page, 'recipes--deep-field', names)
  await page.getByLabel('City').press('Home')
  await page.keyboard.type('Old ')
  await expect(page.getByText('Ships to 4 Quay Lane, Old Falmouth')).toBeVisible()
  expect(await rendered()).toEqual(Array(4).fill('CityField'))
})

test("a list follows its sibling's query and its own checkbox", async ({ page }) => {
  await openStory(page, 'recipes--siblings')
  await page.getByLabel('Find a port').fill('P')
  await expect(items(page, 'Ports')).toHaveText(['Plymouth', 'Polperro'])
  await page.getByLabel('Only with fuel').check()
  await expect(items(page, 'Ports')).toHaveText(['Plymouth'])
  await page.getByLabel('Find a port').fill('mou')
  await expect(items(page, 'Ports')).toHaveText(['Plymouth', 'Falmouth'])
})

test('a component that an action mounts fires one request, also under StrictMode', async ({
  page,
}) => {
  await openStory(page, 'recipes--fire-on-mount')
  const inbox = route(page, 'inbox')
  await inbox.hold()
  await button(page, 'Open inbox').click()
  await expect(page.getByText('Loading…')).toBeVisible()
  await inbox.fail()
  await expect(inbox.requests()).toHaveCount(1)
  await button(page, 'Try again').click()
  await inbox.answer()
  await expect(items(page, 'Inbox')).toHaveCount(2)
})

test("orders follow the user, and an earlier user's late answer never shows", async ({ page }) => {
  await openStory(page, 'recipes--refetch')
  const [orders, user] = [route(page, 'orders'), page.getByLabel('Signed in as')]
  await orders.hold()
  await ignoreAborts(page)
  await expect(orders.requests()).toHaveCount(0)
  await user.selectOption('Ada')
  await user.selectOption('Grace')
  await orders.answer('Grace')
  await orders.answer('Ada')
  await expect(orders.requests('answered')).toHaveCount(2)
  await expect(items(page, 'Orders')).toHaveText(['Lantern'])
  await user.selectOption('Ada')
  await orders.answer('Ada')
  await expect(items(page, 'Orders')).toHaveText(['Anchor', 'Compass'])
})

test('a sound plays once when the list grows, by any action, and not when it shrinks', async ({
  page,
}) => {
  const sounds = await countCalls(page, 'AudioScheduledSourceNode', 'start')
  await openStory(page, 'recipes--sound')
  const counts = [await sounds()]
  for (const name of ['Send one', 'Receive two', 'Delete the oldest']) {
    await button(page, name).click()
    counts.push(await sounds())
  }
  await expect(items(page, 'Messages')).toHaveCount(3)
  expect(counts).toEqual([0, 1, 2, 2])
})

test('form errors are computed once for each change, not for each render', async ({ page }) => {
  const validations = await countCalls(page, 'RegExp', 'test', String.raw`^\S+@\S+$`)
  await openStory(page, 'recipes--form-errors')
  const email = page.getByLabel('Email')
  const atStart = await validations()
  await email.fill('ada')
  await email.press('Tab')
  await expect(email).toHaveAccessibleDescription('Enter an email address.')
  await expect(button(page, 'Book a berth')).toBeDisabled()
  await email.fill('ada@example.com')
  await page.getByLabel('Boat length').fill('9')
  await button(page, 'Book a berth').click()
  await expect(page.getByText('Booked for ada@example.com.')).toBeVisible()
  expect((await validations()) - atStart).toBe(3)
})

test('a second large response renders only the tile that differs', async ({ page }) => {
  const rendered = await openRecording(page, 'recipes--large-response', 'App Tiles Tile Highest')
  await button(page, 'Load readings').click()
  await expect(items(page, 'Stations')).toHaveCount(60)
  await expect(items(page, 'Stations').first()).toHaveText('Station 1 200 cm')
  await rendered()
  await button(page, 'Load readings').click()
  await expect(items(page, 'Stations').first()).toHaveText('Station 1 205 cm')
  expect(await rendered()).toEqual(['Tile'])
})
