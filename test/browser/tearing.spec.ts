import { build } from 'esbuild'
import { expect, test } from './story'

async function run(page, kind) {
  const { outputFiles } = await build({
    entryPoints: ['test/browser/tearing.page.tsx'],
    bundle: true,
    write: false,
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
  })
  await page.addScriptTag({ content: outputFiles[0].text })
  return page.evaluate((kind) => window.run(kind), kind)
}

for (const kind of ['transition', 'deferred']) {
  test(`slow ${kind} renders never show two values, on mount or on update`, async ({ page }) => {
    const { mount, update } = await run(page, kind)
    expect([mount, update]).toMatchObject([
      { torn: 0, shown: ['8'] },
      { torn: 0, shown: ['16'] },
    ])
    // The store did change while React was part of the way through.
    expect(mount.changesDuringRender).toBeGreaterThan(0)
    expect(update.changesDuringRender).toBeGreaterThan(0)
  })
}

test('the same cells do tear when they read without subscribing', async ({ page }) => {
  expect((await run(page, 'unsubscribed')).mount.torn).toBeGreaterThan(0)
})
