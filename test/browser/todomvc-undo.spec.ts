import { expect, test } from './story'
import { add, input, openWith, rows } from './todomvc'

const undo = (page) => page.keyboard.press('ControlOrMeta+z')
const redo = (page) => page.keyboard.press('ControlOrMeta+Shift+z')

test('the keyboard undoes and redoes adding, toggling, editing and deleting', async ({ page }) => {
  await openWith(page, 'One', 'Two', 'Three')
  await page.getByRole('checkbox', { name: 'Three' }).check()
  await rows(page).first().dblclick()
  await page.getByLabel('Edit todo').fill('First')
  await page.keyboard.press('Enter')
  await page.getByRole('button', { name: 'Delete Two' }).click()
  await expect(rows(page)).toHaveText(['First', 'Three'])

  await undo(page)
  await expect(rows(page)).toHaveText(['First', 'Two', 'Three'])
  await undo(page)
  await expect(rows(page)).toHaveText(['One', 'Two', 'Three'])
  await expect(page.getByRole('checkbox', { name: 'Three' })).toBeChecked()
  await undo(page)
  await expect(page.getByRole('checkbox', { name: 'Three' })).not.toBeChecked()
  await undo(page)
  await expect(rows(page)).toHaveText(['One', 'Two'])

  await redo(page)
  await expect(rows(page)).toHaveText(['One', 'Two', 'Three'])
  await page.keyboard.press('Control+y')
  await expect(page.getByRole('checkbox', { name: 'Three' })).toBeChecked()
})

test('an undo straight after adding takes the todo back, and a new one ends redo', async ({
  page,
}) => {
  await openWith(page, 'One')
  await undo(page)
  await expect(rows(page)).toHaveCount(0)
  await expect(input(page)).toHaveValue('')
  await expect(page.getByRole('button', { name: 'Undo' })).toBeDisabled()
  await expect(page.getByRole('button', { name: 'Redo' })).toBeEnabled()
  await add(page, 'Two')
  await expect(page.getByRole('button', { name: 'Redo' })).toBeDisabled()
})

test("a field with text keeps the browser's own undo", async ({ page }) => {
  await openWith(page, 'One')
  await page.keyboard.insertText('Draft')
  await undo(page)
  await expect(input(page)).not.toHaveValue('Draft')
  await expect(rows(page)).toHaveText(['One'])
})

test('an import and a clearing are one step each, and the filter is none', async ({ page }) => {
  await openWith(page, 'One')
  await page.getByText('Export and import').click()
  const list = ['A', 'B', 'C'].map((title) => ({ title, done: title !== 'B' }))
  await page.getByLabel('List as JSON').fill(JSON.stringify(list))
  await page.getByRole('button', { name: 'Import' }).click()
  await page.getByRole('button', { name: 'Clear completed' }).click()
  await page.getByRole('link', { name: 'Completed' }).click()
  await expect(rows(page)).toHaveCount(0)

  await page.getByRole('button', { name: 'Undo' }).click()
  await expect(rows(page)).toHaveText(['A', 'C'])
  await page.getByRole('link', { name: 'All' }).click()
  await expect(rows(page)).toHaveText(['One', 'A', 'B', 'C'])
  await page.getByRole('button', { name: 'Undo' }).click()
  await expect(rows(page)).toHaveText(['One'])
  await page.getByRole('button', { name: 'Redo' }).click()
  await expect(rows(page)).toHaveText(['One', 'A', 'B', 'C'])
})
