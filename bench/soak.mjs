import { deepEqual, equal, ok } from 'node:assert/strict'
import { bundle } from './bundle.mjs'
import { printTable } from './measure.mjs'

const [LAPS, TURNS, MAX_MS] = [12, 1000, 300_000]
// The first laps fill the panel's history and the undo stack, and compile the code.
const WARM_UP = 3
const TABS = ['Calls', 'State', 'Actors']
const ADDRESS = 'http://127.0.0.1/soak'

/** Mixes fires, failures, cancellations, lazy loads and saves with the panel open. */
export async function soak(browser) {
  const page = await browser.newPage()
  const problems = []
  page.on('pageerror', (error) => problems.push(error.message))
  page.on('console', (message) => problems.push(message.text()))
  // Storage needs an origin. The request is answered here, and goes nowhere.
  await page.route(ADDRESS, (route) =>
    route.fulfill({
      contentType: 'text/html',
      body: '<!doctype html><link rel="icon" href="data:,">',
    }),
  )
  await page.goto(ADDRESS)
  await page.addScriptTag({ content: await bundle('pages/soak.jsx', { minify: true }) })
  const inspector = await page.context().newCDPSession(page)

  const heaps = []
  let counts
  for (const until = Date.now() + MAX_MS; heaps.length < LAPS && Date.now() < until;) {
    await page.getByRole('tab', { name: TABS[heaps.length % TABS.length] }).click()
    counts = await page.evaluate((turns) => globalThis.soak(turns), TURNS)
    // Each lap is weighed with the same tab showing.
    await page.getByRole('tab', { name: TABS[0] }).click()
    await inspector.send('HeapProfiler.collectGarbage')
    heaps.push((await inspector.send('Runtime.getHeapUsage')).usedSize / 1e6)
  }

  const turns = heaps.length * TURNS
  deepEqual(problems, [])
  deepEqual([counts.failures, counts.cancellations], [turns, turns])
  equal(counts.loads, turns / 10 + 1)
  ok(counts.saves >= turns / 10)
  printTable(
    `Soak, in Chromium: ${Object.entries(counts)
      .map(([name, count]) => `${count} ${name}`)
      .join(', ')}`,
    [
      ['Lap', ...heaps.map((_, lap) => `${lap + 1}`)],
      ['Heap (MB)', ...heaps],
    ],
  )
  ok(heaps.length > WARM_UP * 2, 'Too few laps fitted in the time to tell.')
  ok(heaps.at(-1) - heaps[WARM_UP] < 1, 'The heap grew by over 1 MB after the warm-up.')
}
