// Holds the download to its budgets, and free of all that an app does not import.
import { deepEqual, ok } from 'node:assert/strict'
import { build } from 'esbuild'
import { builtEntries } from './aliases.mjs'
import { REACT, STORE_AND_HOOKS, weigh } from './weigh.mjs'

// A text that only that part's code has.
const OPTIONAL = {
  policies: 'backingOff',
  'the rollback log': 'was rolled back',
  queries: 'refetchOn',
  persist: 'visibilitychange',
  history: 'canUndo',
  inspect: '__REDUX_DEVTOOLS_EXTENSION__',
  devtools: 'attachShadow',
  classic: 'addComponentProp',
}

/** The packages that loading the entry loads, as Node does or a bundler that shakes nothing out. */
async function packagesOf(file) {
  const options = { bundle: true, write: false, metafile: true, packages: 'external' }
  const { metafile } = await build({ entryPoints: [file], ignoreAnnotations: true, ...options })
  const imports = Object.values(metafile.inputs).flatMap((input) => input.imports)
  return imports.filter(({ external }) => external).map(({ path }) => path)
}

for (const entry of ['tide-machine', 'tide-machine/react']) {
  for (const file of [builtEntries[entry], builtEntries[entry].replace(/js$/, 'cjs')]) {
    const packages = await packagesOf(file)
    ok(packages.includes('xstate'), `The imports of ${file} were not followed.`)
    const extra = packages.filter((name) => !/^(xstate|react|<runtime>)$/.test(name))
    deepEqual(extra, [], `${file} loads ${extra.join(', ')}, which every app would download.`)
  }
}

const core = await weigh(STORE_AND_HOOKS)
const everyEntry = Object.keys(builtEntries).map(
  (name, index) => `export * as e${index} from '${name}'`,
)
const everything = await weigh(everyEntry.join('\n'))
for (const [part, text] of Object.entries(OPTIONAL)) {
  ok(everything.code.includes(text), `"${text}" no longer stands for ${part}. Pick another text.`)
  ok(!core.code.includes(text), `An app that does not use ${part} bundles it.`)
}

const addedBy = async (source) => (await weigh(`${STORE_AND_HOOKS}\n${source}`)).bytes - core.bytes
const sizes = [
  ['createTide with the hooks', core.bytes, 13_000],
  ['The same with XState', (await weigh(STORE_AND_HOOKS, { external: REACT })).bytes, 28_000],
  ['Added by query', await addedBy(`export { query } from 'tide-machine'`), 8000],
  ['Added by persist', await addedBy(`export * from 'tide-machine/persist'`), 37_000],
]
for (const [name, bytes, budget] of sizes) {
  console.log(`${name}: ${bytes} bytes gzipped, of a budget of ${budget}.`)
}
const over = sizes.filter(([, bytes, budget]) => bytes > budget).map(([name]) => name)
ok(!over.length, `Over its budget: ${over.join('; ')}.`)
