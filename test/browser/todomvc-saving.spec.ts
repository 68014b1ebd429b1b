import { expect, test } from './story'
import { add, input, openWith, rows } from './todomvc'

const box = (page, name) => page.getByRole('checkbox', { name, exact: true })
const undoButton = (page) => page.getByRole('button', { name: 'Undo' })

async function openTabs(context, count) {
  const tabs = []
  while (tabs.length < count) {
    tabs.push(await context.newPage())
    await openWith(tabs.at(-1))
  }
  return tabs
}

async function expectEverywhere(tabs, titles) {
  for (const tab of tabs) await expect(rows(tab)).toHaveText(titles)
}

test('a reload keeps the todos in order, but neither the draft nor the history', async ({
  page,
}) => {
  await openWith(page, 'One', '</script>', 'Three')
  await box(page, 'One').check()
  await input(page).fill('Half a thought')
  await page.reload()
  await expect(rows(page)).toHaveText(['One', '</script>', 'Three'])
  await expect(box(page, 'One')).toBeChecked()
  await expect(input(page)).toHaveValue('')
  await expect(undoButton(page)).toBeDisabled()
})

test('an undo is saved', async ({ page }) => {
  await openWith(page, 'One', 'Two')
  await expect.poll(() => page.evaluate(() => localStorage.todomvc)).toContain('Two')
  await undoButton(page).click()
  await page.reload()
  await expect(rows(page)).toHaveText(['One'])
})

test('a full storage is shown, and the app works on', async ({ page, problems }) => {
  await openWith(page)
  await page.evaluate(() => {
    for (let size = 2 ** 22; size >= 1;) {
      try {
        localStorage.setItem(`filler${localStorage.length}`, 'x'.repeat(size))
      } catch {
        size /= 2
      }
    }
  })
  await add(page, 'One')
  await expect(page.getByRole('alert')).toContainText('could not be saved')
  await page.evaluate(() => localStorage.clear())
  await add(page, 'Two')
  await expect(page.getByRole('alert')).toBeHidden()
  expect(problems.splice(0).join()).toMatch(/quota/i)
  await page.reload()
  await expect(rows(page)).toHaveText(['One', 'Two'])
})

test("tabs show each other's changes, and keep their own draft and filter", async ({ context }) => {
  const tabs = await openTabs(context, 3)
  const [a, b, c] = tabs
  await input(c).fill('Mine')
  await add(a, 'One', 'Two')
  await expectEverywhere(tabs, ['One', 'Two'])
  await c.getByRole('link', { name: 'Completed' }).click()
  await box(b, 'Two').check()
  await expect(box(a, 'Two')).toBeChecked()
  await expect(rows(c)).toHaveText(['Two'])
  await a.getByRole('button', { name: 'Delete One' }).click()
  await expectEverywhere(tabs, ['Two'])
  await expect(input(c)).toHaveValue('Mine')
  await expect(input(a)).toHaveValue('')
  await expect(undoButton(c)).toBeDisabled()
})

test('three tabs that add at once end with every todo, in one order', async ({ context }) => {
  const tabs = await openTabs(context, 3)
  const titles = ['A', 'B', 'C'].map((tab) => [1, 2, 3].map((n) => `${tab}${n}`))
  await Promise.all(tabs.map((tab, index) => add(tab, ...titles[index])))
  await expect(async () => {
    const [first, ...others] = await Promise.all(tabs.map((tab) => rows(tab).allTextContents()))
    expect(first.toSorted()).toEqual(titles.flat())
    expect(others).toEqual([first, first])
  }).toPass({ timeout: 15_000 })

  const order = await rows(tabs[0]).allTextContents()
  for (const tab of tabs) await tab.close()
  await expectEverywhere(await openTabs(context, 1), order)
})

test("an undo takes back this tab's step in every tab, and keeps the other tab's", async ({
  context,
}) => {
  const tabs = await openTabs(context, 2)
  const [a, b] = tabs
  await add(a, 'One', 'Two', 'Three')
  await expectEverywhere(tabs, ['One', 'Two', 'Three'])
  await a.getByRole('button', { name: 'Delete Two' }).click()
  await expectEverywhere(tabs, ['One', 'Three'])
  await add(b, 'Four')
  await box(b, 'One').check()
  await expect(box(a, 'One')).toBeChecked()

  await a.keyboard.press('ControlOrMeta+z')
  await expectEverywhere(tabs, ['One', 'Two', 'Three', 'Four'])
  await a.keyboard.press('ControlOrMeta+z')
  await expectEverywhere(tabs, ['One', 'Two', 'Four'])
  await expect(box(a, 'One')).toBeChecked()

  await undoButton(b).click()
  await expect(box(a, 'One')).not.toBeChecked()
  await a.keyboard.press('ControlOrMeta+Shift+z')
  await expectEverywhere(tabs, ['One', 'Two', 'Three', 'Four'])
})
