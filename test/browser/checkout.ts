import { route } from './backend'
import { expect, openStory } from './story'

export const button = (page, name) =>
  page.getByRole('main').getByRole('button', { name, exact: true })
export const heading = (page) => page.getByRole('main').getByRole('heading')
export const summary = (page) => page.getByRole('region', { name: 'Summary' })
export const charged = (page) => page.getByText('Charged so far')

export async function open(page) {
  await openStory(page, 'checkout--app')
  await expect(heading(page)).toHaveText('Your cart')
}

export async function fillAddress(page, postcode = '111 22') {
  await page.getByLabel('Name').fill('Harbour Office')
  await page.getByLabel('Street').fill('Quay 1')
  await page.getByLabel('Postcode').fill(postcode)
  await button(page, 'Continue').click()
}

export async function openPayment(page) {
  await open(page)
  await route(page, 'quote').latency('None')
  await route(page, 'charge').hold()
  await button(page, 'Check out').click()
  await fillAddress(page)
  await expect(heading(page)).toHaveText('Payment')
}

export async function pay(page, card) {
  await page.getByLabel(`Card ending in ${card}`).check()
  await button(page, 'Pay').click()
}

export async function expectPaidOnce(page) {
  await expect(page.getByText('You paid €93.00.')).toBeVisible()
  await expect(charged(page)).toHaveText('Charged so far: €93.00')
}
