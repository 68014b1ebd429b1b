import { recordRenders } from './renders'
import { expect, openStory, test } from './story'
import { input, openWith, rows } from './todomvc'

test('adds trimmed todos, ignores blank ones and counts what is left', async ({ page }) => {
  await openWith(page)
  await expect(input(page)).toBeFocused()
  await expect(page.getByLabel('Mark all as complete')).toBeHidden()
  await openWith(page, '  Buy milk ', '   ', '<b>Walk</b>')
  await expect(rows(page)).toHaveText(['Buy milk', '<b>Walk</b>'])
  await expect(input(page)).toHaveValue('')
  await expect(page.getByText('2 items left')).toBeVisible()
  await page.getByRole('checkbox', { name: 'Buy milk' }).check()
  await expect(page.getByText('1 item left')).toBeVisible()
})

test('toggles all, filters by address, clears completed and deletes', async ({ page }) => {
  await openWith(page, 'One', 'Two', 'Three')
  const all = page.getByLabel('Mark all as complete')
  await all.check()
  await expect(page.getByText('0 items left')).toBeVisible()
  await page.getByRole('checkbox', { name: 'Two' }).uncheck()
  await expect(all).not.toBeChecked()

  await page.getByRole('link', { name: 'Active' }).click()
  await expect(rows(page)).toHaveText(['Two'])
  await page.getByRole('link', { name: 'Completed' }).click()
  await expect(rows(page)).toHaveText(['One', 'Three'])
  await page.goBack()
  await expect(rows(page)).toHaveText(['Two'])
  await page.getByRole('link', { name: 'All' }).click()

  await page.getByRole('button', { name: 'Clear completed' }).click()
  await expect(rows(page)).toHaveText(['Two'])
  await expect(page.getByRole('button', { name: 'Clear completed' })).toBeHidden()
  await page.getByRole('button', { name: 'Delete Two' }).click()
  await expect(page.getByText('left')).toBeHidden()
})

test('an edit is saved by Enter or blur, dropped by Escape, and deletes when empty', async ({
  page,
}) => {
  await openWith(page, 'One', 'Two')
  const editor = page.getByLabel('Edit todo')
  async function edit(text) {
    await rows(page).first().dblclick()
    await expect(editor).toBeFocused()
    await editor.fill(text)
  }
  await edit(' First ')
  await editor.press('Enter')
  await expect(rows(page)).toHaveText(['First', 'Two'])
  await edit('Never')
  await editor.press('Escape')
  await expect(rows(page)).toHaveText(['First', 'Two'])
  await edit('Blurred')
  await input(page).click()
  await expect(rows(page)).toHaveText(['Blurred', 'Two'])
  await edit('')
  await editor.press('Enter')
  await expect(rows(page)).toHaveText(['Two'])
})

test('typing in the middle of the store-backed input leaves the caret in place', async ({
  page,
}) => {
  await openWith(page)
  await page.keyboard.type('Buy milk')
  for (let step = 0; step < 4; step++) await page.keyboard.press('ArrowLeft')
  await page.keyboard.type('oat ')
  await expect(input(page)).toHaveValue('Buy oat milk')
  expect(await input(page).evaluate((element) => element.selectionStart)).toBe(8)
})

test('toggling one of 1,000 todos renders its row and the summary, and no other', async ({
  page,
}) => {
  const takeRenders = await recordRenders(page)
  await openStory(page, 'todomvc--thousand-todos')
  await expect(page.getByText('1000 items left')).toBeVisible()
  expect((await takeRenders()).filter((name) => name === 'TodoRow').length).toBeGreaterThanOrEqual(
    1000,
  )

  await page.getByLabel('Task 500', { exact: true }).check()
  await expect(page.getByText('999 items left')).toBeVisible()
  expect(await takeRenders()).toEqual(['TodoRow', 'Footer'])
})

test('the lazy chunk is requested at its first fire and not before', async ({ page }) => {
  const requests = []
  page.on(
    'request',
    (request) => /\/transfer[-.]/.test(request.url()) && requests.push(request.url()),
  )
  await openWith(page, 'One')
  await page.getByText('Export and import').click()
  await page.waitForLoadState('networkidle')
  expect(requests).toEqual([])

  await page.getByRole('button', { name: 'Export' }).click()
  const box = page.getByLabel('List as JSON')
  await expect(box).not.toBeEmpty()
  expect(JSON.parse(await box.inputValue())).toEqual([{ title: 'One', done: false }])
  await page.getByRole('button', { name: 'Import' }).click()
  await expect(rows(page)).toHaveText(['One', 'One'])
  expect(requests).toHaveLength(1)
})

test('a bad import names its fault and changes nothing', async ({ page }) => {
  await openWith(page, 'One')
  await page.getByText('Export and import').click()
  const faults = {
    '[{': 'not JSON',
    '{}': 'not a list',
    '[{"title":"A"},{"done":true}]': 'Item 2',
    '[{"title":"A","done":"yes"}]': 'Item 1 has "done": "yes"',
    '[\n{"title":"Caf\uFFFD"}]': 'Line 2 has a lost character',
  }
  for (const [text, message] of Object.entries(faults)) {
    await page.getByLabel('List as JSON').fill(text)
    await page.getByRole('button', { name: 'Import' }).click()
    await expect(page.getByRole('alert')).toContainText(message)
    await expect(rows(page)).toHaveText(['One'])
  }
})

test('an import takes a byte-order mark, and makes each title one line', async ({ page }) => {
  await openWith(page)
  await page.getByText('Export and import').click()
  await page.getByLabel('List as JSON').fill('\uFEFF[{"title":"Zoë\\r\\nand\\tme\\u0000"}]\n')
  await page.getByRole('button', { name: 'Import' }).click()
  await expect(rows(page)).toHaveCount(1)
  expect(await rows(page).textContent()).toBe('Zoë and me')
})

test('the timing middleware measures each call', async ({ page }) => {
  await openWith(page, 'One', 'Two')
  expect(await page.evaluate(() => performance.getEntriesByName('todo.add').length)).toBe(2)
})
