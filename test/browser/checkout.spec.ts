import { ignoreAborts, route } from './backend'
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
import { expect, test } from './story'

test.beforeEach(({ page }) => page.clock.install())

test('suspends until the chunk of the machine has arrived', async ({ page }) => {
  let release
  const gate = new Promise((resolve) => (release = resolve))
  await page.route(/checkout\.machine/, (request) => gate.then(() => request.continue()))
  await page.goto('/iframe.html?id=checkout--app&viewMode=story', { waitUntil: 'commit' })
  await expect(page.getByText('Loading the checkout…')).toBeVisible()
  release()
  await expect(heading(page)).toHaveText('Your cart')
})

test('takes an order, and starts the next one with an empty cart and a new key', async ({
  page,
}) => {
  await openPayment(page)
  await expect(summary(page)).toContainText('Total €93.00')
  await page.keyboard.press('Enter')
  await route(page, 'charge').answer()
  await expectPaidOnce(page)

  await button(page, 'Start a new order').click()
  await expect(button(page, 'Check out')).toBeDisabled()
  await page.getByLabel('Oilskin hat').selectOption('1')
  await button(page, 'Check out').click()
  await button(page, 'Continue').click()
  await pay(page, '4242')
  await expect(charged(page)).toHaveText('Charged so far: €93.00, €33.00')
})

test('stays in the cart when the reservation fails', async ({ page }) => {
  await open(page)
  await route(page, 'reserve').failures('Next one')
  await button(page, 'Check out').click()
  await expect(page.getByRole('alert')).toHaveText('The service is unavailable.')
  await button(page, 'Check out').click()
  await expect(heading(page)).toHaveText('Delivery')
  await expect(page.getByRole('alert')).toBeHidden()
})

for (const [first, second] of [
  ['address', 'quote'],
  ['quote', 'address'],
]) {
  test(`waits for the ${second} when the ${first} comes first`, async ({ page }) => {
    await open(page)
    await route(page, 'address').hold()
    await route(page, 'quote').hold()
    await button(page, 'Check out').click()
    await fillAddress(page)
    await expect(route(page, second).requests('waiting')).toHaveCount(1)
    await route(page, first).answer()
    await expect(route(page, first).requests('answered')).toHaveCount(1)
    await expect(heading(page)).toHaveText('Delivery')
    await route(page, second).answer()
    await expect(heading(page)).toHaveText('Payment')
  })
}

test('recovers from a bad address and a failed quote, each on its own', async ({ page }) => {
  await open(page)
  await route(page, 'quote').failures('Next one')
  await button(page, 'Check out').click()
  await fillAddress(page, 'nowhere')
  await expect(page.getByRole('alert')).toHaveText([/price for shipping/, /no postcode “nowhere”/])
  await fillAddress(page)
  await expect(button(page, 'Waiting for shipping…')).toBeVisible()
  await button(page, 'Try again').click()
  await expect(heading(page)).toHaveText('Payment')
  await expect(route(page, 'address').requests()).toHaveCount(2)
})

test('quotes again for a new country, and ignores the older quote', async ({ page }) => {
  const quote = route(page, 'quote')
  await open(page)
  await quote.hold()
  await ignoreAborts(page)
  await button(page, 'Check out').click()
  await page.getByLabel('Country').selectOption('Canada')
  await quote.answer('Canada')
  await quote.answer('Sweden')
  await expect(quote.requests('answered')).toHaveCount(2)
  await expect(summary(page)).toContainText('Shipping €24.00')
})

test('sends one charge for a double click', async ({ page }) => {
  await openPayment(page)
  await button(page, 'Pay').dblclick()
  await route(page, 'charge').answer()
  await expectPaidOnce(page)
  await expect(route(page, 'charge').requests()).toHaveCount(1)
})

test('lets another card pay after a decline', async ({ page }) => {
  await openPayment(page)
  await pay(page, '0002')
  await route(page, 'charge').answer()
  await expect(page.getByRole('alert')).toHaveText(/declined/)
  await expect(charged(page)).toHaveText(/nothing/)
  await pay(page, '4242')
  await expect(page.getByRole('alert')).toBeHidden()
  await route(page, 'charge').answer()
  await expectPaidOnce(page)
})

test('charges only once the challenge has the right code', async ({ page }) => {
  await openPayment(page)
  await pay(page, '3155')
  await route(page, 'charge').answer()
  const code = page.getByLabel('Code from your bank')
  await expect(code).toBeFocused()
  await code.fill('000000')
  await code.press('Enter')
  await expect(page.getByRole('alert')).toHaveText('That code is wrong.')
  await expect(charged(page)).toHaveText(/nothing/)
  await code.fill('123456')
  await code.press('Enter')
  await expectPaidOnce(page)
})

test('charges once when a response is lost and the user pays again', async ({ page }) => {
  await openPayment(page)
  await pay(page, '4242')
  await route(page, 'charge').fail()
  await expect(page.getByRole('alert')).toHaveText('The connection was lost.')
  await pay(page, '4242')
  await route(page, 'charge').answer()
  await expectPaidOnce(page)
})

test('refunds a charge whose response is lost', async ({ page }) => {
  await openPayment(page)
  await pay(page, '4242')
  await expect(charged(page)).toHaveText(/€93.00/)
  await route(page, 'charge').fail()
  await expect(page.getByRole('alert')).toHaveText('The connection was lost.')
  await expect(charged(page)).toHaveText(/nothing/)
})

test('aborts and refunds the charge on going back mid-payment', async ({ page }) => {
  await openPayment(page)
  await route(page, 'cancel').hold()
  await pay(page, '4242')
  await expect(charged(page)).toHaveText(/€93.00/)
  await button(page, 'Back').dblclick()
  await expect(route(page, 'charge').requests('aborted')).toHaveCount(1)
  await route(page, 'cancel').answer()
  await expect(page.getByRole('timer')).toBeVisible()
  await expect(route(page, 'cancel').requests()).toHaveCount(1)
  await expect(charged(page)).toHaveText(/nothing/)
  await button(page, 'Back').click()
  await expect(page.getByLabel('Street')).toHaveValue('Quay 1')
})

test('ignores a charge that answers after going back', async ({ page }) => {
  await openPayment(page)
  await ignoreAborts(page)
  await pay(page, '4242')
  await button(page, 'Back').click()
  await expect(route(page, 'cancel').requests('answered')).toHaveCount(1)
  await route(page, 'charge').answer()
  await expect(route(page, 'charge').requests('answered')).toHaveCount(1)
  await expect(heading(page)).toHaveText('Payment')
})

test('says so when a payment cannot be cancelled in three attempts', async ({ page }) => {
  await openPayment(page)
  await route(page, 'cancel').failures('Always')
  await pay(page, '4242')
  await button(page, 'Back').click()
  await expect(page.getByRole('alert')).toHaveText(/could not cancel/)
  await expect(route(page, 'cancel').requests('failed')).toHaveCount(3)
})

test('expires the reservation, aborts its requests and keeps the address', async ({ page }) => {
  await open(page)
  await route(page, 'quote').hold()
  await button(page, 'Check out').click()
  await fillAddress(page)
  await page.clock.fastForward('02:00')
  await expect(heading(page)).toHaveText('Your reservation has expired')
  await expect(route(page, 'quote').requests('aborted')).toHaveCount(1)
  await button(page, 'Reserve again').click()
  await expect(page.getByLabel('Street')).toHaveValue('Quay 1')
})

test('lets a payment finish that outlasts the reservation', async ({ page }) => {
  await openPayment(page)
  await pay(page, '4242')
  await page.clock.fastForward('02:00')
  await route(page, 'charge').answer()
  await expectPaidOnce(page)
})

test('gives no new time for a declined payment', async ({ page }) => {
  await openPayment(page)
  await pay(page, '0002')
  await page.clock.fastForward('02:00')
  await route(page, 'charge').answer()
  await expect(heading(page)).toHaveText('Your reservation has expired')
})
