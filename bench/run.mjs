// npm run bench [-- scene…] [--chart]
import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { withBrowser } from './browser.mjs'
import { bundle, here } from './bundle.mjs'
import { measureFrames } from './frames.mjs'
import { ROUNDS } from './measure.mjs'
import { measureRendering } from './rendering.mjs'
import { measureSize } from './size.mjs'
import { soak } from './soak.mjs'
import { measureTypes } from './types.mjs'

/** Each scene has a process of its own. Bundling takes out the peers' development checks. */
const inNode = (name) => async () => {
  const file = here(`.build/${name}.mjs`)
  mkdirSync(here('.build'), { recursive: true })
  writeFileSync(file, await bundle(`scenes/${name}.mjs`, { platform: 'node', format: 'esm' }))
  execFileSync(process.execPath, ['--expose-gc', file], { stdio: 'inherit' })
}

const drawsChart = process.argv.includes('--chart')
const scenes = {
  rendering: () => withBrowser((browser) => measureRendering(browser, { drawsChart })),
  frames: () => withBrowser(measureFrames),
  writes: inNode('writes'),
  fires: inNode('fires'),
  crowds: inNode('crowds'),
  queries: inNode('queries'),
  likes: inNode('likes'),
  explore: inNode('explore'),
  instances: inNode('instances'),
  saves: inNode('saves'),
  heap: inNode('heap'),
  soak: () => withBrowser(soak),
  size: measureSize,
  types: measureTypes,
}

const chosen = process.argv.slice(2).filter((argument) => argument !== '--chart')
const unknown = chosen.find((name) => !Object.hasOwn(scenes, name))
if (unknown)
  throw new Error(`No scene "${unknown}". Choose from ${Object.keys(scenes).join(', ')}.`)

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, medians of ${ROUNDS} rounds`,
)
for (const name of chosen.length ? chosen : Object.keys(scenes)) {
  const start = Date.now()
  await scenes[name]()
  console.log(`\nThe scene "${name}" took ${Math.round((Date.now() - start) / 1000)} s.`)
}
