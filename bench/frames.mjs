import { equal, ok } from 'node:assert/strict'
import { bundle, here } from './bundle.mjs'
import { printTable } from './measure.mjs'

const TEXT = 'The fan on the third floor is loud again, and the door by the lift does not close.'

/** Types into the "10,000 live rows" story, twelve keys a second. */
export async function measureFrames(browser) {
  const page = await browser.newPage()
  for (const sheet of ['shared/base.css', 'live/live.css']) {
    await page.addStyleTag({ path: here(`../stories/${sheet}`) })
  }
  const content = await bundle('pages/live.jsx', { minify: true, loader: { '.css': 'empty' } })
  await page.addScriptTag({ content })
  const note = page.locator('.controls input')
  const rows = []
  for (const perFrame of ['50', '200']) {
    await page.locator('.controls select').selectOption(perFrame)
    await note.fill('')
    const stop = await page.evaluateHandle(() => globalThis.recordFrames())
    await page.keyboard.type(TEXT, { delay: 80 })
    const gaps = (await stop.evaluate((end) => end())).sort((a, b) => a - b)
    equal(await note.inputValue(), TEXT)
    ok((await page.locator('.sensors .up').count()) > 1000)
    const rate = (gaps.length * 1000) / gaps.reduce((sum, gap) => sum + gap)
    rows.push([perFrame, rate, gaps[Math.floor(gaps.length * 0.99)], gaps.at(-1)])
  }
  printTable('Typing among 10,000 live rows, in Chromium', [
    ['Rows written each frame', 'Frames a second', '99th percentile (ms)', 'Longest (ms)'],
    ...rows,
  ])
}
