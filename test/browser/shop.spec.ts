import { route } from './backend'
import { expect, openStory, test } from './story'

const button = (page, name) => page.getByRole('button', { name })
const lines = (page) => page.getByRole('list', { name: 'Cart' }).locator('.name')
const total = (page) => page.getByRole('heading', { name: 'Total' })

async function openWith(page, ...teas) {
  await openStory(page, 'classic-shop--app')
  await route(page, 'orders').hold()
  for (const tea of teas) await button(page, `Add ${tea}`).click()
}

test('class components and the panel on hooks show one cart', async ({ page }) => {
  await openWith(page, 'Assam', 'Sencha', 'Assam')
  await expect(lines(page)).toHaveText(['2 × Assam', '1 × Sencha'])
  await expect(total(page)).toHaveText('Total €22.00')
  await button(page, 'One less Sencha').click()
  await expect(lines(page)).toHaveText(['2 × Assam'])
  await expect(total(page)).toHaveText('Total €13.00')
})

test('state middleware keeps the cart within the stock', async ({ page }) => {
  await openWith(page, 'Oolong', 'Oolong', 'Oolong', 'Assam')
  await expect(lines(page)).toHaveText(['2 × Oolong', '1 × Assam'])
  await expect(page.getByText('all we have')).toBeVisible()
})

test('typing in the middle of the search field leaves the caret in place', async ({ page }) => {
  await openWith(page)
  const field = page.getByLabel('Find a tea')
  await field.fill('sa')
  await field.press('ArrowLeft')
  await page.keyboard.type('ench')
  await expect(field).toHaveValue('sencha')
  await expect(page.getByRole('list', { name: 'Teas' }).getByRole('heading')).toHaveText(['Sencha'])
})

test('the order module is fetched at its first fire, and runs inside the middleware', async ({
  page,
}) => {
  const chunks = []
  page.on('request', (request) => /\/order-[^/]*\.js$/.test(request.url()) && chunks.push(request))
  await openWith(page, 'Oolong', 'Oolong')
  expect(chunks).toHaveLength(0)
  await button(page, 'Place order').click()
  await expect(button(page, 'Ordering…')).toBeDisabled()
  await route(page, 'orders').answer('2 oolong')
  await expect(page.getByText('Order 1041 is on its way.')).toBeVisible()
  await expect(page.getByText('Your cart is empty.')).toBeVisible()
  await expect(button(page, 'Add Oolong')).toBeDisabled()
  expect(chunks).toHaveLength(1)
  expect(await page.evaluate(() => performance.getEntriesByName('order.place').length)).toBe(1)
})

test('a failed order keeps the cart, and a second try keeps what is added meanwhile', async ({
  page,
}) => {
  const orders = route(page, 'orders')
  await openWith(page, 'Assam')
  await button(page, 'Place order').click()
  await orders.fail()
  await expect(page.getByRole('alert')).toHaveText('The connection was lost.')
  await expect(lines(page)).toHaveText(['1 × Assam'])
  await button(page, 'Place order').click()
  await button(page, 'Add Rooibos').click()
  await orders.answer()
  await expect(lines(page)).toHaveText(['1 × Rooibos'])
  await expect(page.getByRole('alert')).toBeHidden()
})
