import { route } from './backend'
import {
  button,
  charged,
  expectPaidOnce,
  fillAddress,
  heading,
  open,
  openPayment,
  pay,
  summary,
} from './checkout'
import { expect, openStory, test } from './story'

test.beforeEach(({ page }) => page.clock.install())

test.describe('after a reload', () => {
  test('resumes at its step, with the cart, the address and the quote', async ({ page }) => {
    await open(page)
    await page.getByLabel('Oilskin hat').selectOption('1')
    await button(page, 'Check out').click()
    await fillAddress(page)
    await expect(heading(page)).toHaveText('Payment')
    await page.reload()
    await expect(heading(page)).toHaveText('Payment')
    await expect(summary(page)).toContainText('Total €121.00')
    await expect(page.getByText('No requests yet.')).toBeVisible()
    await button(page, 'Back').click()
    await expect(page.getByLabel('Street')).toHaveValue('Quay 1')
  })

  test('repeats no payment by itself, and paying again charges once', async ({ page }) => {
    await openPayment(page)
    await pay(page, '4242')
    await expect(charged(page)).toHaveText(/€93.00/)
    await page.reload()
    await expect(heading(page)).toHaveText('Payment')
    await page.clock.runFor(5000)
    await expect(page.getByText('No requests yet.')).toBeVisible()
    await pay(page, '4242')
    await expectPaidOnce(page)
  })

  test('resumes a challenge', async ({ page }) => {
    await openPayment(page)
    await pay(page, '3155')
    await route(page, 'charge').answer()
    await expect(heading(page)).toHaveText('Confirm with your bank')
    await page.reload()
    await page.getByLabel('Code from your bank').fill('123456')
    await button(page, 'Confirm').click()
    await expectPaidOnce(page)
  })

  test('keeps the receipt, and then the new order', async ({ page }) => {
    await openPayment(page)
    await pay(page, '4242')
    await route(page, 'charge').answer()
    await expectPaidOnce(page)
    await page.reload()
    await expectPaidOnce(page)
    await button(page, 'Start a new order').click()
    await page.reload()
    await expect(button(page, 'Check out')).toBeDisabled()
  })

  test('expires the reservation when its time is up, and no later', async ({ page }) => {
    await openPayment(page)
    await page.clock.fastForward('01:00')
    await page.reload()
    await expect(page.getByRole('timer')).toBeVisible()
    await page.clock.fastForward('01:00')
    await expect(heading(page)).toHaveText('Your reservation has expired')
  })

  test('expires a reservation that ran out while the page was closed', async ({ page }) => {
    await openPayment(page)
    await page.goto('about:blank')
    await page.clock.fastForward('02:00')
    await openStory(page, 'checkout--app')
    await expect(heading(page)).toHaveText('Your reservation has expired')
  })

  test('still follows the country', async ({ page }) => {
    await open(page)
    await button(page, 'Check out').click()
    await expect(summary(page)).toContainText('Shipping €5.00')
    await page.reload()
    await page.getByLabel('Country').selectOption('Portugal')
    await expect(summary(page)).toContainText('Shipping €9.00')
  })

  test('does not keep the quote for a country that was being replaced', async ({ page }) => {
    await open(page)
    await button(page, 'Check out').click()
    await expect(summary(page)).toContainText('Shipping €5.00')
    await route(page, 'quote').hold()
    await page.getByLabel('Country').selectOption('Canada')
    await page.reload()
    await expect(page.getByLabel('Country')).toHaveValue('Canada')
    await expect(summary(page)).toContainText('Shipping –')
    await fillAddress(page)
    await expect(heading(page)).toHaveText('Payment')
    await expect(summary(page)).toContainText('Shipping €24.00')
  })

  test('takes no payment for an address that changed after its check', async ({ page }) => {
    await openPayment(page)
    await route(page, 'quote').hold()
    await button(page, 'Back').click()
    await page.getByLabel('Country').selectOption('Canada')
    await page.reload()
    await pay(page, '4242')
    await expect(heading(page)).toHaveText('Delivery')
    await expect(summary(page)).toContainText('Shipping €24.00')
    await expect(charged(page)).toHaveText(/nothing/)
  })
})
