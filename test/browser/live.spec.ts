import { recordRenders } from './renders'
import { expect, openStory, test } from './story'

test('typing loses no key while 10,000 rows change, and renders none of them', async ({ page }) => {
  test.slow()
  const renders = await recordRenders(page)
  await openStory(page, 'live--app')
  // By CSS: a query by role or label would look at every row.
  const [note, rate] = [page.locator('.controls input'), page.locator('.controls select')]
  const changed = () => page.locator('.sensors .up, .sensors .down').count()
  await expect(page.locator('.sensors li')).toHaveCount(10_000)

  const before = await changed()
  await note.pressSequentially('Fan 3 is loud')
  await expect(note).toHaveValue('Fan 3 is loud')
  await expect.poll(changed).toBeGreaterThan(before)
  await expect(page.locator('.frame-rate')).toHaveText(/^\d+ frames a second, longest \d+ ms$/)

  await rate.selectOption('0')
  await note.press('!')
  await renders()
  await note.press('!')
  expect((await renders()).filter((name) => name !== 'FrameRate')).toEqual(['Note'])
})
