import { writeFileSync } from 'node:fs'
import { bundle, here } from './bundle.mjs'
import { barChart } from './chart.mjs'
import { interleave, printTable, times } from './measure.mjs'

const OURS = 'tide-machine'
const STORES = {
  'useState (floor)': 'floor',
  [OURS]: 'tide-machine',
  Jotai: 'jotai',
  'Legend-State': 'legend-state',
  Zustand: 'zustand',
  'Redux Toolkit': 'redux-toolkit',
  XState: 'xstate',
}
const SIZES = [100, 1000, 10_000]

/** Each store has a page of its own, so that none is run by code that was optimised for another. */
async function openPage(browser, file) {
  const alias = { 'measured-store': here(`stores/${file}.js`) }
  const content = await bundle('pages/rows.jsx', { alias, minify: true })
  const page = await browser.newPage()
  await page.addScriptTag({ content })
  return (method, argument) =>
    page.evaluate(([name, value]) => globalThis.bench[name](value), [method, argument])
}

export async function measureRendering(browser, { drawsChart }) {
  const pages = []
  for (const [name, file] of Object.entries(STORES)) {
    pages.push([name, await openPage(browser, file)])
  }
  const each = (method, argument) =>
    interleave(Object.fromEntries(pages.map(([name, run]) => [name, () => run(method, argument)])))

  const updates = []
  for (const size of SIZES) {
    for (const [, run] of pages) await run('prepare', size)
    updates.push(await each('update', 100))
  }
  const largest = updates.at(-1)
  const mounts = await each('mount', SIZES.at(-1))

  const compared = (results, name) => [results[name], times(results[name] / results[OURS])]
  printTable(`Rendering, in Chromium ${browser.version()}`, [
    [
      'Store',
      'Update, 100 rows (µs)',
      '1,000',
      '10,000',
      'Ratio',
      'Mount and unmount (ms)',
      'Ratio',
    ],
    ...pages.map(([name]) => [
      name,
      ...updates.slice(0, -1).map((results) => results[name]),
      ...compared(largest, name),
      ...compared(mounts, name),
    ]),
  ])
  if (drawsChart) {
    const chart = barChart('One row updated among 10,000, in µs', largest, OURS)
    writeFileSync(here('../docs/images/update.svg'), chart)
  }
}
