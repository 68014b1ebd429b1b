import { build } from 'esbuild'
import { expect, test } from './story'

// Only a browser's own events run microtasks while `window.event` is still set.
test('real clicks and keys show no half-finished screen, and keep the caret', async ({ page }) => {
  const { outputFiles } = await build({
    entryPoints: ['test/browser/classic-timing.page.tsx'],
    bundle: true,
    write: false,
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
  })
  await page.addScriptTag({ content: outputFiles[0].text })
  const [field, button] = [page.getByRole('textbox'), page.getByRole('button')]
  await button.click({ clickCount: 10 })
  await field.fill('sa')
  await field.press('ArrowLeft')
  await page.keyboard.type('ench')
  await expect(field).toHaveValue('sencha')
  await expect(button).toHaveText('30')
  expect(await page.evaluate(() => window.halfFinished)).toEqual([])
})
