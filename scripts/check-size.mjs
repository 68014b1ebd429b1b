// Holds `createTide` with the hooks to its budget, and free of all that an app does not import.
import { ok } from 'node:assert/strict'
import { builtEntries } from './aliases.mjs'
import { STORE_AND_HOOKS, weigh } from './weigh.mjs'

const BUDGET = 11_700

// A text that only that part's code has.
const OPTIONAL = {
  policies: 'backingOff',
  'the rollback log': 'was rolled back',
  persist: 'visibilitychange',
  history: 'canUndo',
  inspect: '__REDUX_DEVTOOLS_EXTENSION__',
  devtools: 'attachShadow',
  classic: 'addComponentProp',
}

const core = await weigh(STORE_AND_HOOKS)
const everyEntry = Object.keys(builtEntries).map(
  (name, index) => `export * as e${index} from '${name}'`,
)
const whole = await weigh(everyEntry.join('\n'))
for (const [part, text] of Object.entries(OPTIONAL)) {
  ok(whole.code.includes(text), `"${text}" no longer stands for ${part}. Pick another text.`)
  ok(!core.code.includes(text), `An app that does not use ${part} bundles it.`)
}
console.log(`createTide with the hooks: ${core.bytes} bytes gzipped, of a budget of ${BUDGET}.`)
ok(core.bytes <= BUDGET, 'The size is over its budget.')
