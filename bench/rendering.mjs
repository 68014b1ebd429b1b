import { writeFileSync } from 'node:fs'
import { bundle, here } from './bundle.mjs'
import { barChart } from './chart.mjs'
import { figure, interleave, printTable, times } from './measure.mjs'

const OURS = 'tide-machine'
const STORES = {
  'useState (floor)': 'floor',
  [OURS]: 'tide-machine',
  'tide-machine, with a provider': 'tide-machine-provided',
  Jotai: 'jotai',
  'Legend-State': 'legend-state',
  Zustand: 'zustand',
  'Redux Toolkit': 'redux-toolkit',
  XState: 'xstate',
}
const SIZE = 10_000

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

  async function updates(size, isById) {
    for (const [, run] of pages) await run('prepare', { size, isById })
    return each('update', 100)
  }
  const columns = {
    '100 by id': await updates(100, true),
    '1,000 by id': await updates(1000, true),
    '10,000 by id': await updates(SIZE, true),
    '10,000 in a list': await updates(SIZE, false),
    'Mount and unmount 10,000 (ms)': await each('mount', SIZE),
  }

  const cell = (results, name) =>
    figure(results[name]) + (name === OURS ? '' : ` (${times(results[name] / results[OURS])})`)
  printTable(`One row updated (µs), in Chromium ${browser.version()}`, [
    ['Rows', ...Object.keys(columns)],
    ...pages.map(([name]) => [
      name,
      ...Object.values(columns).map((results) => cell(results, name)),
    ]),
  ])
  if (drawsChart) {
    const chart = barChart(
      'One row updated among 10,000 by id, in µs',
      columns['10,000 by id'],
      OURS,
    )
    writeFileSync(here('../docs/images/update.svg'), chart)
  }
}
