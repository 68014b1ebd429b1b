import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { here } from './bundle.mjs'
import { printTable } from './measure.mjs'

const [FIELDS, MODULES] = [200, 20]
const each = (count, make, from = 0) =>
  Array.from({ length: count }, (_, index) => make(from + index)).join('\n')

/** Every field leads six levels down, and has an action that reads and writes it and fires another. */
function project() {
  const path = (n) => `field${n}.a.b.c.d.leaf${n}`
  const share = FIELDS / MODULES
  const nameOf = (n) => `m${Math.floor(n / share)}.action${n}`
  const handler = (n) => `
    export async function action${n}(amount: number, { get, set, fire }: Context) {
      set('${path(n)}', (value) => (value ?? 0) + amount)
      await fire('${nameOf((n + share) % FIELDS)}', amount)
      return get('${path(n)}') ?? 0
    }`
  const files = {
    'tide.ts': `
      import { Map, Record } from 'immutable'
      import { createTide, type ActionContext } from 'tide-machine'
      const state = { ${each(FIELDS, (n) => `field${n}: { a: Record({ b: Map<string, { d: { leaf${n}: number } }>() })() },`)} }
      const actions = { ${each(MODULES, (m) => `m${m}: () => import('./m${m}'),`)} }
      export type Context = ActionContext<typeof state, typeof actions>
      const tide = createTide({ state, actions })
      ${each(FIELDS, (n) => `export const result${n}: number = await tide.fire('${nameOf(n)}', 1)`)}
      // @ts-expect-error The paths are really checked.
      tide.get('${path(0)}x')`,
  }
  for (let m = 0; m < MODULES; m++) {
    files[`m${m}.ts`] = `import type { Context } from './tide'\n${each(share, handler, m * share)}`
  }
  return files
}

export function measureTypes() {
  const folder = here('.build/types')
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'ESNext',
    types: [],
    paths: { 'tide-machine': [here('../dist/index.d.ts')] },
  }
  mkdirSync(folder, { recursive: true })
  const files = { ...project(), 'tsconfig.json': JSON.stringify({ compilerOptions }) }
  for (const [name, text] of Object.entries(files)) writeFileSync(`${folder}/${name}`, text)
  const tsc = here('../node_modules/typescript/bin/tsc')
  // Any error, a depth error among them, makes this throw.
  const report = execFileSync(process.execPath, [tsc, '-p', folder, '--extendedDiagnostics'], {
    encoding: 'utf8',
  })
  const seconds = (label) => Number(new RegExp(`${label} time: +([\\d.]+)`).exec(report)[1])
  printTable('`tsc`', [
    ['Project', 'Checking (s)', 'In all (s)'],
    ['200 fields, six levels deep, and 200 actions', seconds('Check'), seconds('Total')],
  ])
}
