import { writeFileSync } from 'node:fs'
import { bundle, here } from './bundle.mjs'
import { barChart } from './chart.mjs'
import { figure, interleave, median, printTable, ROUNDS, times } from './measure.mjs'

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

const NAMES = Object.keys(STORES)
// The same code can run a third slower in one page than in the next, so each store gets several.
const SITTINGS = 3

/** Each store has a page of its own, so that none is run by code that was optimised for another. */
async function measureOnce(browser, scripts) {
  const pages = []
  for (const content of scripts) {
    pages.push(await browser.newPage())
    await pages.at(-1).addScriptTag({ content })
  }
  const run = (page, method, argument) =>
    page.evaluate(([name, value]) => globalThis.bench[name](value), [method, argument])
  const each = (method, argument) =>
    interleave(
      Object.fromEntries(pages.map((page, at) => [NAMES[at], () => run(page, method, argument)])),
      Math.ceil(ROUNDS / SITTINGS),
    )

  async function updates(size, isById) {
    for (const page of pages) await run(page, 'prepare', { size, isById })
    return each('update', 60)
  }
  const columns = {
    '100 by id': await updates(100, true),
    '1,000 by id': await updates(1000, true),
    '10,000 by id': await updates(SIZE, true),
    '10,000 in a list': await updates(SIZE, false),
    'Mount and unmount 10,000 (ms)': await each('mount', SIZE),
  }
  for (const page of pages) await page.close()
  return columns
}

export async function measureRendering(browser, { drawsChart }) {
  const scripts = []
  for (const file of Object.values(STORES)) {
    const alias = { 'measured-store': here(`stores/${file}.js`) }
    scripts.push(await bundle('pages/rows.jsx', { alias, minify: true }))
  }
  const sittings = []
  while (sittings.length < SITTINGS) sittings.push(await measureOnce(browser, scripts))
  const mediansOf = (column) =>
    Object.fromEntries(
      NAMES.map((name) => [name, median(sittings.map((one) => one[column][name]))]),
    )
  const columns = Object.fromEntries(
    Object.keys(sittings[0]).map((column) => [column, mediansOf(column)]),
  )

  const cell = (results, name) =>
    figure(results[name]) + (name === OURS ? '' : ` (${times(results[name] / results[OURS])})`)
  printTable(`One row updated (µs), in Chromium ${browser.version()}`, [
    ['Rows', ...Object.keys(columns)],
    ...NAMES.map((name) => [name, ...Object.values(columns).map((results) => cell(results, name))]),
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
