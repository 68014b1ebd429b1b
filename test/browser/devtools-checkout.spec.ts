import { expect, openStory, test } from './story'

test('elkjs is fetched for the first chart, and the checkout chart can be read', async ({
  page,
}) => {
  const fetched = []
  page.on('request', (request) => request.url().includes('elk') && fetched.push(request.url()))
  await openStory(page, 'checkout--app')
  await page.getByRole('button', { name: 'Check out' }).click()
  await expect(page.getByRole('heading', { name: 'Delivery' })).toBeVisible()
  expect(fetched).toEqual([])

  await page.getByRole('button', { name: 'Tide devtools' }).click()
  const chart = page.getByRole('group', { name: 'Statechart of checkout' })
  for (const name of ['reserved.delivery.address.editing', 'reserved.delivery.shipping.quoted']) {
    const state = chart.getByRole('img', { name, exact: true })
    await expect(state).toHaveAttribute('aria-current', 'true')
    await expect(state).toBeInViewport({ ratio: 0.99 })
  }
  expect(fetched).toHaveLength(1)

  const texts = await chart.locator('text').evaluateAll((elements) =>
    elements.map((text) => ({
      content: text.textContent,
      box: text.getBoundingClientRect().toJSON(),
      frame: text.parentElement.querySelector('rect').getBoundingClientRect().toJSON(),
    })),
  )
  expect(texts.length).toBeGreaterThan(40)
  expect(texts.map(({ content }) => content)).toContain('[needsCode]')
  // A line's box is a little taller than its letters.
  const overlap = (a, b) =>
    a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom
  const faults = texts.filter(
    ({ box, frame }, index) =>
      box.height < 9 ||
      box.left < frame.left ||
      box.right > frame.right ||
      texts.slice(index + 1).some((other) => overlap(box, other.box)),
  )
  expect(faults.map(({ content }) => content)).toEqual([])
})
